import type { PlayedNote, Tone } from "../engine/note-log.js";
import type { Player } from "../page/player.js";
import type { Session } from "../page/session.js";
import { channelColour, currentTheme, Picture, type Surface, type Theme } from "./canvas.js";
import { byId, type Update } from "./dom.js";
import { isBlackKey, keyName, wholeTime } from "./format.js";

const PIXELS_PER_SECOND = 110;
const KEYBOARD_WIDTH = 44;
const RULER_HEIGHT = 22;
/** Where the present stands, as a share of the width. */
const PLAYHEAD = 0.3;
const FEWEST_KEYS = 36;
/** Drums have rows of their own below the keys. Past this many they share them. */
const DRUM_ROWS = 10;
const DRUM_WIDTH = 7;

/** What one drawing of the roll needs: where a frame and a key lie. */
interface Scene extends Surface {
  theme: Theme;
  position: number;
  frameSeconds: number;
  lowestKey: number;
  highestKey: number;
  keyHeight: number;
  x(frame: number): number;
  /** Rows count as keys do, and go on below the lowest for the drums. */
  y(row: number): number;
  rowOf(tone: Tone): number;
  frameAt(x: number): number;
}

/** The piano roll: what has been played scrolls away to the left, and what is to come arrives from the right. */
export function rollView(player: Player): Update {
  const picture = new Picture(byId("roll"), player.changed);
  return () => {
    const { session, mix } = player;
    if (!session) return;
    const theme = currentTheme();
    const scene = layOut(picture.blank(), theme, session);
    const notes = session.outline.notesBetween(scene.frameAt(KEYBOARD_WIDTH), scene.frameAt(scene.width));
    // Short notes are drawn last, or a long one of the same key would hide them.
    notes.sort((a, b) => b.end - b.start - (a.end - a.start));
    const sounding = notes.filter((note) => isSounding(scene, note) && mix.isHeard(note.channel));
    scene.pen.font = `10px ${theme.mono}`;
    drawGrid(scene);
    for (const note of notes) drawNote(scene, note, mix.isHeard(note.channel));
    for (const note of sounding) drawLitNote(scene, note);
    drawPlayhead(scene);
    drawKeyboard(scene, sounding);
  };
}

function layOut(surface: Surface, theme: Theme, { outline, transport, song }: Session): Scene {
  const [low, high] = outline.lowestKey <= outline.highestKey ? [outline.lowestKey, outline.highestKey] : [60, 60];
  const margin = Math.max(2, Math.ceil((FEWEST_KEYS - (high - low)) / 2));
  const [lowestKey, highestKey] = [Math.max(0, low - margin), high + margin];
  const drumRows = outline.drums.length > 0 ? Math.min(outline.drums.length, DRUM_ROWS) + 2 : 0;
  const keyHeight = (surface.height - RULER_HEIGHT) / (highestKey - lowestKey + 1 + drumRows);
  const { position } = transport;
  const { frameSeconds } = song;
  const frameWidth = PIXELS_PER_SECOND * frameSeconds;
  const playhead = Math.round(KEYBOARD_WIDTH + PLAYHEAD * (surface.width - KEYBOARD_WIDTH));
  return {
    ...surface,
    ...{ theme, position, frameSeconds, lowestKey, highestKey, keyHeight },
    x: (frame) => playhead + (frame - position) * frameWidth,
    y: (row) => RULER_HEIGHT + (highestKey - row) * keyHeight,
    rowOf: ({ key, pitched }) => (pitched ? key : lowestKey - drumRows + 1 + (outline.drums.indexOf(key) % DRUM_ROWS)),
    frameAt: (x) => position + (x - playhead) / frameWidth,
  };
}

function isSounding({ position }: Scene, { start, end }: PlayedNote): boolean {
  return start < Math.floor(position) && Math.floor(position) <= end;
}

function drawGrid(scene: Scene): void {
  const { pen, width, height, theme, lowestKey, highestKey, keyHeight, frameSeconds, x, y } = scene;
  pen.fillStyle = theme.well;
  for (let key = lowestKey; key <= highestKey; key++) if (isBlackKey(key)) pen.fillRect(0, y(key), width, keyHeight);
  pen.fillRect(0, y(lowestKey - 1), width, height);
  pen.fillStyle = theme.line;
  for (let key = lowestKey; key <= highestKey; key++) {
    if (key % 12 === 0 || key === lowestKey) pen.fillRect(0, Math.round(y(key - 1)), width, 1);
  }
  const first = Math.max(0, Math.floor(scene.frameAt(0) * frameSeconds));
  for (let second = first; x(second / frameSeconds) < width; second++) {
    pen.fillStyle = theme.line;
    pen.fillRect(x(second / frameSeconds), 6, 1, height);
    pen.fillStyle = theme.dim;
    pen.fillText(wholeTime(second), x(second / frameSeconds) + 5, 15);
  }
}

function fillNote({ pen, keyHeight, width, x, y, rowOf }: Scene, note: PlayedNote, swell: number): void {
  const left = Math.max(0, x(note.start));
  const length = note.pitched ? Math.max(2, Math.min(width + 4, x(note.end)) - left - 1) : DRUM_WIDTH;
  const thickness = Math.max(2, keyHeight - 1);
  pen.beginPath();
  pen.roundRect(left - swell, y(rowOf(note)) + 0.5 - swell, length + 2 * swell, thickness + 2 * swell, 2 + swell);
  pen.fill();
}

function drawNote(scene: Scene, note: PlayedNote, heard: boolean): void {
  const { pen, position } = scene;
  const strength = 0.55 + (0.45 * note.velocity) / 127;
  pen.globalAlpha = heard ? strength * (note.end < position ? 0.45 : 1) : 0.1;
  pen.fillStyle = channelColour(note.channel);
  fillNote(scene, note, 0);
  pen.globalAlpha = 1;
}

function drawLitNote(scene: Scene, note: PlayedNote): void {
  const { pen } = scene;
  pen.fillStyle = channelColour(note.channel);
  pen.globalAlpha = 0.22;
  fillNote(scene, note, 3);
  pen.globalAlpha = 1;
  pen.fillStyle = channelColour(note.channel, true);
  fillNote(scene, note, 0.5);
}

function drawPlayhead({ pen, height, theme, position, x }: Scene): void {
  pen.fillStyle = theme.text;
  pen.fillRect(x(position) - 0.5, 0, 1, height);
  pen.beginPath();
  pen.moveTo(x(position) - 5, 0);
  pen.lineTo(x(position) + 5, 0);
  pen.lineTo(x(position), 7);
  pen.fill();
}

function drawKeyboard(scene: Scene, sounding: PlayedNote[]): void {
  const { pen, height, theme, lowestKey, highestKey, keyHeight, y } = scene;
  const keysLeft = KEYBOARD_WIDTH - 18;
  const drawKey = (key: number): void => pen.fillRect(keysLeft, y(key) + 0.5, 17, Math.max(1, keyHeight - 1));
  pen.fillStyle = theme.panel;
  pen.fillRect(0, 0, KEYBOARD_WIDTH, height);
  for (let key = lowestKey; key <= highestKey; key++) {
    pen.fillStyle = isBlackKey(key) ? theme.well : theme.faint;
    drawKey(key);
    pen.fillStyle = theme.dim;
    if (key % 12 === 0) pen.fillText(keyName(key), 7, y(key) + keyHeight / 2 + 3);
  }
  if (y(lowestKey - 2) < height) pen.fillText("Drum", 7, (y(lowestKey - 1) + height) / 2 + 3);
  for (const { channel, key } of sounding.filter(({ pitched }) => pitched)) {
    pen.fillStyle = channelColour(channel, true);
    drawKey(key);
  }
}
