import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import type { Option } from "./Field";

interface Props<Value> {
  label: string;
  tabs: readonly Option<Value>[];
  value: Value;
  onChange: (value: Value) => void;
  /** The content of the chosen tab. */
  children: ComponentChildren;
}

export function Tabs<Value extends string>({
  label,
  tabs,
  value,
  onChange,
  children,
}: Props<Value>) {
  const id = useId();
  const chosen = tabs.findIndex(([tab]) => tab === value);
  function moveWithArrows(event: KeyboardEvent) {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const index = (chosen + step + tabs.length) % tabs.length;
    event.preventDefault();
    onChange(tabs[index]?.[0] ?? value);
    document.getElementById(`${id}-${index}`)?.focus();
  }
  return (
    <>
      <div class="tabs" role="tablist" aria-label={label} onKeyDown={moveWithArrows}>
        {tabs.map(([tab, text], index) => (
          <button
            key={tab}
            id={`${id}-${index}`}
            type="button"
            role="tab"
            aria-selected={index === chosen}
            tabIndex={index === chosen ? 0 : -1}
            onClick={() => onChange(tab)}
          >
            {text}
          </button>
        ))}
      </div>
      <div class="stack" role="tabpanel" aria-labelledby={`${id}-${chosen}`}>
        {children}
      </div>
    </>
  );
}
