// The page's entry.
import { wrap } from "comlink";
import { InputError } from "../../../common/errors.js";
import type { Engine } from "../engine/worker.js";
import { aiView } from "../views/ai.js";
import { followTheme } from "../views/canvas.js";
import { channelsView } from "../views/channels.js";
import { controlsView } from "../views/controls.js";
import { debuggerView } from "../views/debugger.js";
import { findingsView } from "../views/findings.js";
import { headerView } from "../views/header.js";
import { heapView } from "../views/heap.js";
import { listingView } from "../views/listing.js";
import { loadView } from "../views/load.js";
import { messagesView, standInView } from "../views/messages.js";
import { openerView } from "../views/opener.js";
import { programsView } from "../views/programs.js";
import { rollView } from "../views/roll.js";
import { scrubberView } from "../views/scrubber.js";
import { traceView } from "../views/trace.js";
import { voicesView } from "../views/voices.js";
import { servedFiles } from "./files.js";
import { bindKeys } from "./keys.js";
import { DEMO, Player } from "./player.js";

const VIEWS = [
  ...[headerView, openerView, messagesView, standInView, programsView, controlsView, scrubberView],
  ...[
    channelsView,
    debuggerView,
    listingView,
    traceView,
    rollView,
    voicesView,
    loadView,
    aiView,
    heapView,
    findingsView,
  ],
];

const worker = new Worker("worker.js", { type: "module" });
const player = new Player(wrap<Engine>(worker), requestDraw);
const updates = VIEWS.map((view) => view(player));
let drawRequested = false;

function requestDraw(): void {
  if (!drawRequested) requestAnimationFrame(draw);
  drawRequested = true;
}

function draw(): void {
  const transport = player.session?.transport;
  transport?.follow();
  drawRequested = false;
  for (const update of updates) update();
  if (transport?.playing) requestDraw();
}

async function start(): Promise<void> {
  const { inputs, supplies } = await servedFiles().catch((error) => {
    player.failed(error);
    return { inputs: [], supplies: [] };
  });
  // One at a time, so that of two for the same game the later counts.
  for (const supply of supplies) await player.add([supply]);
  const choice = inputs.length > 0 ? await player.add(inputs) : undefined;
  if (choice) await player.load(choice, false);
  if (!player.session && !player.busy) await player.load(DEMO, false);
}

worker.addEventListener("error", () => player.failed(new InputError("The emulator could not start in this browser.")));
followTheme(requestDraw);
bindKeys(player);
await start();
