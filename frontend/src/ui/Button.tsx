import type { ButtonHTMLAttributes } from "preact";

export interface ButtonProps extends Omit<ButtonHTMLAttributes<HTMLButtonElement>, "class"> {
  variant?: "primary" | "quiet" | "danger";
  class?: string;
}

export function Button({ variant, class: extra, ...rest }: ButtonProps) {
  return <button type="button" class={`button ${variant ?? ""} ${extra ?? ""}`} {...rest} />;
}
