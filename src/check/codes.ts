/** An error silences the song or crashes the game. A warning is heard. An info is a measurement or a doubt. */
export const SEVERITIES = ["error", "warning", "info"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** Every code, with its usual severity and advice. A code never changes its name or its meaning. */
export const CODES = {
  "sequence-too-large": ["error", "Shorten the sequence: use calls and loops, and thin out controller changes."],
  "font-too-large": ["error", "Remove the instruments, drums and envelopes that the song does not use."],
  evicted: ["error", "Make them smaller, or keep one of them out of the temporary cache."],
  "script-fault": ["error", "Mend the script at this offset. `trace` shows the instructions that lead there."],
  "command-overflow": ["error", "Play fewer notes at once, or lengthen very short sample loops."],
  misaligned: ["error", "Pad the data: envelopes and tables to 2 bytes, and filters, code books and loops to 8."],
  "missing-sample": ["error", "Add the .zsound, or make its placeholder address match the one in the font."],
  "table-overflow": ["warning", "Use fewer of them at once."],
  "missing-instrument": ["warning", "Choose an instrument that the font has."],
  "missing-drum": ["warning", "Move the notes to drums that the font has, and mind the channel's transposition."],
  "missing-effect": ["warning", "Move the notes to effects that the font has. Instrument 126 means effects."],
  "missing-font": ["warning", "Name a font that exists."],
  "missing-sequence": ["warning", "Start only sequences that the table has."],
  "note-out-of-range": ["warning", "Play it in another octave: the lowest key is A0."],
  "pitch-ceiling": ["warning", "Play it an octave lower, or on an instrument with a higher sample."],
  "tempo-ceiling": ["warning", "Halve the tempo and every length."],
  "note-stolen": ["warning", "Play fewer notes at once, or raise the priority of the channels that matter."],
  "note-dropped": ["warning", "Play fewer notes at once, or raise the priority of the channels that matter."],
  "stream-starved": ["warning", "Play fewer high notes at once: they read their samples fastest."],
  "channel-died": ["warning", "Start the channel again inside the loop, and keep its notes off the loop points."],
  "outside-sequence": ["warning", "Mend the address or add the missing `end`: in the game, other data may lie there."],
  "stack-misuse": ["warning", "Pair each `loopend` with a `loop`, and nest at most four calls and loops."],
  "stale-memory": ["warning", "Switch a filter on before its note starts, and not during it."],
  clipping: ["warning", "Lower the sequence's volume."],
  "too-loud": ["warning", "Lower the sequence's volume."],
  "rsp-overload": ["warning", "Play fewer notes at once, or fewer high ones."],
  silent: ["warning", "Start a channel and a layer. If the script waits for the game, answer it with --port."],
  "no-loop": [
    "warning",
    "Convert MIDI with --loop or a loopStart marker, end a script with a jump back, or mark the song as a fanfare.",
  ],
  "endless-fanfare": ["warning", "End the sequence, or mark the song as background music."],
  "irregular-file": ["warning", "Mend the file, unless this is what you meant."],
  "skipped-by-ootmm": ["info", "For OoTMM, use only the game's own samples: convert MIDI with --font N."],
  "stand-in": ["info", "Give --rom or --audiobin for a full check."],
  loudness: ["info", "Match it to the music that it will be heard beside."],
  "rsp-load": ["info", "The rest is left to graphics. --rsp-budget tries the song with less."],
  length: ["info", "If that is not what you meant, look at the sequence's last jump."],
} as const satisfies Record<string, readonly [Severity, string]>;

export type FindingCode = keyof typeof CODES;
