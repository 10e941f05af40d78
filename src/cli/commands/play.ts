import { type Command, Option } from "commander";
import { wholeNumber, withExamples } from "../options.js";
import { gameAudioOptions, type InputFlags } from "../play-options.js";

export interface PlayFlags extends Pick<InputFlags, "rom" | "audiobin"> {
  listen?: number;
  open: boolean;
}

export function addPlay(program: Command): void {
  const command = program
    .command("play")
    .description("serve the web player on this machine, until Ctrl-C")
    .argument("[input]", "a song, pack, ROM or capture, or a folder of them (default: the demo)")
    .addOption(
      new Option("--listen <port>", "the TCP port on 127.0.0.1 (default: any free one)").argParser(
        wholeNumber(0, 0xffff),
      ),
    )
    .option("--no-open", "only print the address; a browser is opened only from a terminal anyway")
    .action(async (path: string | undefined, flags: PlayFlags) =>
      (await import("../actions/play.js")).play(path, flags),
    );
  for (const option of gameAudioOptions()) command.addOption(option);
  withExamples(command, "play", "play song.ootrs --rom oot.z64", "play captures/oot/melody --listen 8064 --no-open");
}
