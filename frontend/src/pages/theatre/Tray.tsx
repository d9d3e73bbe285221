import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Key } from "./keys";

interface Props {
  title: string;
  onClose: () => void;
  /** Covers all the plots in place of the lower ones. */
  tall?: boolean;
  /** What takes the keyboard when the tray opens. Without it the shortcuts stay in charge. */
  focus?: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

/** A panel over the plots. It is not modal: the readouts and every control stay in use. */
export function Tray({ title, onClose, tall, focus, tools, children }: Props) {
  const tray = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    (focus ? tray.current?.querySelector<HTMLElement>(focus) : tray.current)?.focus();
  }, [focus]);
  return (
    <section ref={tray} class={`tray ${tall ? "tall" : ""}`} aria-label={title} tabIndex={-1}>
      <header>
        <h2>{title}</h2>
        {tools}
        <Key shortcut="Escape" class="quiet close" onPress={onClose}>
          Close
        </Key>
      </header>
      {children}
    </section>
  );
}
