/** How long the browser may take to start saving. */
const KEPT_MS = 60_000;

/** Has the browser save what is at an address, under the name that its answer gives unless one is given. */
export function saveUrl(href: string, name = ""): void {
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

export function saveBlob(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  saveUrl(href, name);
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}
