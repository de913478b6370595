/** Moves the focus from the viewer's stage to what scrolls in it. A button that has the focus keeps it. */
export function takeStageFocus(element: HTMLElement | null): void {
  if (element?.closest(".stage") === document.activeElement) element?.focus({ preventScroll: true });
}
