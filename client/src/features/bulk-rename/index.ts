export { BulkRenameDialog } from "./bulk-rename-dialog.tsx";
