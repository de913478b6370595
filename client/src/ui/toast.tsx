import { X } from "lucide-react";
import { useEffect, useState } from "react";
import { createStore, useStore } from "./store.ts";
import "./toast.css";

interface Toast {
  message: string;
  action?: { label: string; run(): void } | undefined;
  /** Stays until it is dismissed or replaced, as an error or work in progress should. */
  lasting?: boolean;
}

const SHOWN_MS = 10_000;
const current = createStore<Toast | undefined>(undefined);
const dismiss = () => current.set(undefined);

/** Replaces the toast that is showing. */
export function showToast(toast: Toast): void {
  current.set(toast);
}

/** Takes this toast away, if it is still the one showing. */
export function dismissToast(toast: Toast): void {
  if (current.get() === toast) dismiss();
}

export function Toaster() {
  const toast = useStore(current);
  // The marker keeps toasts clickable and announced while a dialog is open.
  return (
    <div className="toaster" role="status" data-react-aria-top-layer>
      {toast && <ToastCard toast={toast} />}
    </div>
  );
}

function ToastCard({ toast }: { toast: Toast }) {
  const [isHeld, setHeld] = useState(false);
  useEffect(() => {
    if (toast.lasting || isHeld) return;
    const timer = setTimeout(dismiss, SHOWN_MS);
    return () => clearTimeout(timer);
  }, [toast, isHeld]);

  const { message, action } = toast;
  const holding = { onFocus: () => setHeld(true), onBlur: () => setHeld(false) };
  return (
    <div className="toast" onPointerEnter={holding.onFocus} onPointerLeave={holding.onBlur}>
      <span className="toast-message">{message}</span>
      {action && (
        <button
          type="button"
          {...holding}
          onClick={() => {
            dismiss();
            action.run();
          }}
        >
          {action.label}
        </button>
      )}
      <button type="button" className="toast-dismiss" aria-label="Dismiss" onClick={dismiss} {...holding}>
        <X aria-hidden />
      </button>
    </div>
  );
}
