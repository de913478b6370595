/** Opens the system's picker. The browser allows that only straight after a click or a key. */
export function pickFiles(what: "one" | "many" | "folder", onPicked: (files: File[]) => void): void {
  const input = document.createElement("input");
  Object.assign(input, { type: "file", hidden: true, multiple: what === "many", webkitdirectory: what === "folder" });
  input.addEventListener("cancel", () => input.remove());
  input.addEventListener("change", () => {
    input.remove();
    if (input.files?.length) onPicked([...input.files]);
  });
  // Safari may collect an input that is not in the page while its picker is open.
  document.body.append(input);
  input.click();
}
