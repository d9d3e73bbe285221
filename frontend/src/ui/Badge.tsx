import type { ComponentChildren } from "preact";
import { CATEGORY_WORDS, type Category } from "../lib/words";
import type { Tone } from "./Notice";

export function Badge(props: { tone?: Tone | "neutral"; children: ComponentChildren }) {
  return <span class={`badge ${props.tone ?? "neutral"}`}>{props.children}</span>;
}

/** A category's letter on its colour. */
export function CategoryChip({ category }: { category: Category }) {
  return (
    <span class="category" data-category={category} title={CATEGORY_WORDS[category]}>
      {category}
    </span>
  );
}
