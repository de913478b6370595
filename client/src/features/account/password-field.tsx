import type { ComponentProps } from "react";
import { TextField } from "../../ui/fields.tsx";

interface PasswordFieldProps extends ComponentProps<typeof TextField> {
  /** Tells a password manager whether to fill it in or to suggest one. */
  autoComplete: "current-password" | "new-password" | "off";
}

export function PasswordField(props: PasswordFieldProps) {
  return <TextField type="password" required {...props} />;
}
