import { TreelineError } from "@treeline/shared/error";
import { openState, type State } from "../state/state.ts";

export function openStateFolder(directory: string): Promise<State> {
  return openState(directory).catch(({ message }: Error) => {
    const problem = `The state folder ${directory} cannot be used (${message.replace(/\.$/, "")}).`;
    throw new TreelineError("invalid_input", `${problem} Choose another with --state.`);
  });
}
