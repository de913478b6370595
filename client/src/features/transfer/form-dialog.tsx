import { type ReactNode, useId } from "react";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import "./forms.css";

interface FormDialogProps {
  title: string;
  submitLabel: string;
  /** Missing while the form cannot be submitted. */
  onSubmit: (() => void) | undefined;
  /** A button that leads to another way of doing the same. */
  aside?: ReactNode;
  onClose(): void;
  children: ReactNode;
}

export function FormDialog({ title, submitLabel, onSubmit, aside, onClose, children }: FormDialogProps) {
  const formId = useId();
  const footer = (
    <>
      {aside}
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="primary" type="submit" form={formId} disabled={!onSubmit}>
        {submitLabel}
      </Button>
    </>
  );
  return (
    <Dialog title={title} footer={footer} onClose={onClose}>
      <form
        id={formId}
        className="form-fields"
        onSubmit={(event) => {
          event.preventDefault();
          onSubmit?.();
        }}
      >
        {children}
      </form>
    </Dialog>
  );
}
