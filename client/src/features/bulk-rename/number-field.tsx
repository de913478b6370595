import { useState } from "react";
import { TextField } from "../../ui/fields.tsx";

interface NumberFieldProps {
  label: string;
  value: number | undefined;
  /** What an empty box stands for. Without one it stands for any number. */
  fallback?: number;
  error: string | undefined;
  /** Text that is no number gives NaN, which the form then refuses. */
  onChange(value: number | undefined): void;
}

export function NumberField({ value, fallback, onChange, ...props }: NumberFieldProps) {
  const [typed, setTyped] = useState<string>();
  const toNumber = (text: string) => (text.trim() === "" ? fallback : Number(text));
  return (
    <TextField
      {...props}
      inputMode="numeric"
      placeholder={String(fallback ?? "Any")}
      value={typed !== undefined && Object.is(toNumber(typed), value) ? typed : String(value ?? "")}
      onChange={(text) => {
        setTyped(text);
        onChange(toNumber(text));
      }}
    />
  );
}
