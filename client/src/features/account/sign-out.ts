import { messageOf, sendJson } from "../../files/api.ts";
import { showToast } from "../../ui/toast.tsx";

export function signOut(): void {
  sendJson("POST", "logout").then(
    () => {
      // Other parts save what they hold as the page is left, so this has to come after them.
      addEventListener("pagehide", forgetSaved);
      location.assign(document.baseURI);
    },
    (error) => showToast({ message: `You are still signed in. ${messageOf(error)}`, lasting: true }),
  );
}

/** Open folders and unsaved drafts would show the next person at this browser what the last one had. */
function forgetSaved(): void {
  for (const area of ["localStorage", "sessionStorage"] as const) {
    try {
      for (const key of Object.keys(window[area])) if (key.includes(document.baseURI)) window[area].removeItem(key);
    } catch {
      // Storage that is blocked holds nothing.
    }
  }
}
