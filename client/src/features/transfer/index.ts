export { AttributesDialog } from "./attributes-dialog.tsx";
export { paste, transfer, trash } from "./changes.ts";
export { FolderPicker } from "./folder-picker.tsx";
export { NewFolderDialog } from "./new-folder-dialog.tsx";
export { NewLinkDialog } from "./new-link-dialog.tsx";
