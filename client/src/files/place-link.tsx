import type { ComponentProps, MouseEvent } from "react";
import { hasMod } from "../ui/keys.ts";
import { hrefOf, navigate } from "./location.ts";
import type { Place } from "./place.ts";

/** Whether the browser would follow this click in the same tab. */
export function isPlainClick(event: MouseEvent): boolean {
  return event.button === 0 && !hasMod(event) && !event.shiftKey && !event.altKey;
}

/** A real link that a plain click follows without loading the page again. */
export function PlaceLink({ place, children, ...props }: { place: Place } & ComponentProps<"a">) {
  function follow(event: MouseEvent) {
    if (!isPlainClick(event)) return;
    event.preventDefault();
    navigate(place);
  }
  return (
    <a data-folder={place.folder} href={hrefOf(place)} onClick={follow} {...props}>
      {children}
    </a>
  );
}
