import type { LucideIcon } from "lucide-react";
import type { ComponentProps } from "react";
import "./button.css";

interface ButtonProps extends ComponentProps<"button"> {
  variant?: "outline" | "primary" | "quiet";
  icon?: LucideIcon;
}

export function Button({ variant = "outline", icon: Icon, className = "", children, ...props }: ButtonProps) {
  return (
    <button type="button" className={`button ${className}`} data-variant={variant} {...props}>
      {Icon && <Icon aria-hidden />}
      {children !== undefined && <span className="button-label">{children}</span>}
    </button>
  );
}

/** A square button whose label is its tooltip and its accessible name. */
export function IconButton({ label, className = "", ...props }: ButtonProps & { icon: LucideIcon; label: string }) {
  return (
    <Button variant="quiet" className={`button-square ${className}`} aria-label={label} title={label} {...props} />
  );
}
