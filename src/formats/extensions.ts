export const SEQUENCE_EXTENSIONS = ["seq", "zseq", "aseq"];

/** Of every kind of file that can be played: in lower case, without the dot. */
export const EXTENSIONS = {
  archive: ["ootrs", "mmrs", "zip"],
  sequence: [...SEQUENCE_EXTENSIONS, "com", "m64"],
  mus: ["mus"],
  midi: ["mid", "midi", "rmi", "kar"],
  csng: ["csng", "sng"],
  eau: ["eau"],
  rom: ["z64", "n64", "v64"],
  sound: ["wav", "aiff", "aif", "aifc"],
};

export type FormatName = keyof typeof EXTENSIONS;

export function formatOfName(name: string): FormatName | undefined {
  const extension = extensionOf(name);
  return (Object.keys(EXTENSIONS) as FormatName[]).find((format) => EXTENSIONS[format].includes(extension));
}

/** Whether a file in a folder or pack is worth opening. A sound there is more likely a render than an input. */
export function hasPlayableName(name: string): boolean {
  return (formatOfName(name) ?? "sound") !== "sound";
}

/** As mupen64plus and Project64 name them, with or without the number of a slot. */
export function hasSaveStateName(name: string): boolean {
  return /\.(st\d*|pj\d*(\.zip)?)$/i.test(name);
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** In lower case, without the dot. */
export function extensionOf(path: string): string {
  return /\.([^.]*)$/.exec(baseName(path))?.[1].toLowerCase() ?? "";
}

/** The name without its folders and extension. */
export function stemOf(path: string): string {
  return baseName(path).replace(/\.[^.]*$/, "");
}
