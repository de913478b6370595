import { useEffect } from "react";
import type { Part } from "../action.ts";
import { withCode } from "../overlays.tsx";

export const live: Part = { Resident };

function Resident() {
  useEffect(() => {
    const gone = new AbortController();
    withCode(import("../../features/live/live-updates.ts"), ({ stayLive }) => stayLive(gone.signal));
    return () => gone.abort();
  }, []);
  return null;
}
