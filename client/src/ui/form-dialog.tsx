import { useMutation } from "@tanstack/react-query";
import { type FormEvent, type ReactNode, useEffect, useId } from "react";
import { Button } from "./button.tsx";
import { Dialog } from "./dialog.tsx";
import "./form-dialog.css";

/** A form's `onSubmit`, which runs `send` once at a time, with what to show of it. */
export function useSubmit(send: () => Promise<unknown>) {
  const { mutate, isPending, error } = useMutation({ mutationFn: send, gcTime: 0 });
  return {
    isPending,
    failure: error && (
      <p className="field-note" role="alert">
        {error.message}
      </p>
    ),
    onSubmit(event: FormEvent) {
      event.preventDefault();
      if (!isPending) mutate();
    },
  };
}

interface FormDialogProps {
  title: ReactNode;
  submitLabel: string;
  /** The dialog closes when this resolves. If it rejects, the reason is shown and what was typed is kept. */
  send(): Promise<unknown>;
  onClose(): void;
  children: ReactNode;
}

/** A few fields, or a question, and one thing to do. */
export function FormDialog({ title, submitLabel, send, onClose, children }: FormDialogProps) {
  const formId = useId();
  const { onSubmit, isPending, failure } = useSubmit(() => send().then(onClose));
  useEffect(() => () => void requestAnimationFrame(() => requestAnimationFrame(catchFocus)), []);
  return (
    <Dialog
      title={title}
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button variant="primary" type="submit" form={formId} aria-busy={isPending}>
            {submitLabel}
          </Button>
        </>
      }
    >
      <form id={formId} className="form-stack" onSubmit={onSubmit}>
        {children}
        {failure}
      </form>
    </Dialog>
  );
}

/** The button that opened a form may have gone with its row. The dialog below then takes the focus, or keys would be lost. */
function catchFocus(): void {
  if (document.activeElement === document.body) document.querySelector<HTMLElement>('[role="dialog"]')?.focus();
}
