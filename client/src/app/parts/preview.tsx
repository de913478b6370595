import { PanelRight } from "lucide-react";
import { Details } from "../../features/details/details.tsx";
import { settings } from "../../files/settings.ts";
import { type Action, type Part, type Subject, viewSwitch } from "../action.ts";
import { showOverlay } from "../overlays.tsx";

const ROOM_FOR_DETAILS = matchMedia("(min-width: 1101px)");

export const preview: Part = { actions };

function actions({ isInTree }: Subject): Action[] {
  return [
    {
      label: "Details",
      icon: PanelRight,
      group: "open",
      applies: !isInTree && !ROOM_FOR_DETAILS.matches,
      run: openDetails,
    },
    { ...viewSwitch("Show details", PanelRight, settings.showDetails), applies: ROOM_FOR_DETAILS.matches },
  ];
}

/** For a window too narrow for the pane. */
function openDetails(): void {
  showOverlay(import("../../ui/dialog.tsx"), ({ Dialog }, onClose) => (
    <Dialog title="Details" onClose={onClose}>
      <Details />
    </Dialog>
  ));
}
