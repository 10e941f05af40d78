import { droppedFiles, pickedFiles } from "../page/files.js";
import type { Player } from "../page/player.js";
import { byId, setAttribute, setText, type Update } from "./dom.js";

/** Files in, by picker or drop, and the WAV file out. */
export function openerView(player: Player): Update {
  bindPicker(player, "open-files", "file-picker");
  bindPicker(player, "open-folder", "folder-picker");
  byId("open-rom").addEventListener("click", () => byId("file-picker").click());
  bindDrop(player);
  const save = byId("save");
  save.addEventListener("click", () => player.saveWav());
  return () => {
    const { saving } = player;
    setText(save, saving === undefined ? "Save WAV" : `Saving ${Math.floor(100 * saving)}%`);
    setAttribute(save, "aria-disabled", saving !== undefined);
  };
}

function bindPicker(player: Player, buttonId: string, pickerId: string): void {
  const picker = byId<HTMLInputElement>(pickerId);
  byId(buttonId).addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    const files = pickedFiles(picker.files);
    // Or the same file, once mended, could not be picked again.
    picker.value = "";
    if (files.length > 0) void player.open(files);
  });
}

function bindDrop(player: Player): void {
  const veil = byId("drop-veil");
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = false;
  });
  veil.addEventListener("dragleave", () => {
    veil.hidden = true;
  });
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    veil.hidden = true;
    if (event.dataTransfer?.types.includes("Files")) void player.open(droppedFiles(event.dataTransfer));
  });
}
