import { useEffect, useState } from "preact/hooks";

export interface DropTarget {
  readonly label: string;
  take(files: File[]): void;
}

/** While files are dragged over the page, it is divided among the targets. A drop on none of them goes to the first. */
export function DropTargets({ targets }: { readonly targets: readonly DropTarget[] }) {
  const [over, setOver] = useState<number>();
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const indexOf = ({ target }: DragEvent): number =>
      Number((target instanceof HTMLElement && target.dataset.drop) || 0);
    const hover = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(indexOf(event));
    };
    const drop = (event: DragEvent): void => {
      const files = [...(event.dataTransfer?.files ?? [])];
      setOver(undefined);
      if (!files.length) return;
      event.preventDefault();
      targets[indexOf(event)]?.take(files);
    };
    addEventListener("dragover", hover, { signal });
    addEventListener("dragleave", ({ relatedTarget }) => relatedTarget || setOver(undefined), { signal });
    addEventListener("drop", drop, { signal });
    return () => listening.abort();
  }, [targets]);
  if (over === undefined) return null;
  return (
    <div class="drop" aria-hidden="true">
      {targets.map(({ label }, index) => (
        <div key={label} data-drop={index} class={index === over ? "over" : ""}>
          {label}
        </div>
      ))}
    </div>
  );
}
