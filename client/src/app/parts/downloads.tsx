import { Download } from "lucide-react";
import { downloadFile, isFile } from "../../files/open-entry.ts";
import { type Action, type Part, type Subject, withEntry } from "../action.ts";

export const downloads: Part = { actions };

function actions({ chosen }: Subject): Action[] {
  return [
    {
      label: "Download",
      icon: Download,
      group: "open",
      button: "toolbar",
      applies: chosen !== undefined && isFile(chosen),
      run: withEntry(chosen, downloadFile),
    },
  ];
}
