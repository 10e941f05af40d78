import { complete } from "../../common/steps.js";
import { tracePlayable } from "../../src/debug/trace.js";
import { entryOf } from "../support/inputs.js";

/** Two channels share a script. At tempo 120 a second is 96 ticks. The comments give the line numbers. */
export const TEXT = `.game oot
.sequence start
    initchan 0x0009
    tempo 120
again:                     // 5
    ldchan 0, part
    delay 12
    ldchan 3, part
    delay 84
    jump again             // 10
.channel part
    noshort
    instr 0
    pan 20
    ldi 5                  // 15
    stio 4
    stseq 0, level + 1
level:
    vol 100
    ldlayer 0, notes       // 20
    delay 90
    end
.layer notes
    loop 2
    call phrase            // 25
    loopend
    end
phrase:
    notedv C4, 24, 100
    end                    // 30
`;

export const encoded = (text) => new TextEncoder().encode(text);

export const staged = async (text = TEXT, options = {}) => (await entryOf("a.mus", encoded(text), options)).stage();

/** The events up to the first breakpoint, the stop there, and the fault if one ended the run. */
export function runTo(playable, breakpoints, filter = {}, seconds = undefined) {
  const result = { events: [] };
  const onStop = (stop) => Object.assign(result, { stop, state: stop.state });
  try {
    const options = { breakpoints: [breakpoints].flat(), filter, seconds, onStop };
    complete(tracePlayable(playable, (event) => result.events.push(event), options));
  } catch (fault) {
    if (fault.name !== "PlaybackFault") throw fault;
    result.fault = fault;
  }
  return result;
}
