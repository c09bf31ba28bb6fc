import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

/** Paths on a square of 24. */
const ICONS = {
  play: "M8 5.5v13l10.5-6.5z",
  pause: "M8.5 5.5v13M15.5 5.5v13",
  rewind: "M6.5 6v12M18 6.5v11L10 12z",
  up: "M6.5 14.5 12 9l5.5 5.5",
  down: "M6.5 9.5 12 15l5.5-5.5",
  close: "M7 7l10 10M17 7 7 17",
  plus: "M12 6v12M6 12h12",
  minus: "M6 12h12",
  download: "M12 4v11M7.5 10.5 12 15l4.5-4.5M5 19.5h14",
  print: "M7.5 9V4h9v5M7.5 16.5H4.5V9h15v7.5h-3M7.5 13.5h9V20h-9z",
  lock: "M6 11h12v9H6zM8.5 11V8a3.5 3.5 0 0 1 7 0v3",
  swap: "M5 9h14l-3.5-3.5M19 15H5l3.5 3.5",
};

export function Icon({ name }: { readonly name: keyof typeof ICONS }) {
  return (
    <svg class={`icon ${name}`} viewBox="0 0 24 24" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  readonly icon: keyof typeof ICONS;
  readonly label: string;
  readonly disabled?: boolean;
  onClick(): void;
}

export function IconButton({ icon, label, disabled, onClick }: IconButtonProps) {
  return (
    <button type="button" class="bare" aria-label={label} title={label} disabled={disabled} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}

interface FileButtonProps {
  readonly children: ComponentChildren;
  readonly class?: string;
  readonly multiple?: boolean;
  readonly accept?: string;
  onFiles(files: File[]): void;
}

/** A real file input, which looks like a button. Scores are known by their bytes, so any name is taken. */
export function FileButton({ children, class: kind = "", multiple, accept, onFiles }: FileButtonProps) {
  const take = (input: HTMLInputElement): void => {
    const files = [...(input.files ?? [])];
    // The same file may be chosen again, after it has been corrected.
    input.value = "";
    if (files.length) onFiles(files);
  };
  return (
    <label class={`button ${kind}`}>
      <input type="file" class="unseen" multiple={multiple} accept={accept} onChange={(it) => take(it.currentTarget)} />
      {children}
    </label>
  );
}

interface SwitchProps {
  readonly label: string;
  readonly hint?: string;
  readonly on?: boolean;
  onChange(on: true | undefined): void;
}

export function Switch({ label, hint, on = false, onChange }: SwitchProps) {
  const id = useId();
  return (
    <div class="switch">
      <input
        type="checkbox"
        id={id}
        checked={on}
        aria-describedby={hint && `${id}-hint`}
        onChange={() => onChange(on ? undefined : true)}
      />
      <label for={id}>{label}</label>
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export type MenuItem<T> = readonly [value: T, label: string];

interface SelectProps<T> {
  readonly label: string;
  readonly value: T;
  readonly choices: readonly MenuItem<T>[];
  onChange(value: T): void;
}

/** A value that is none of the choices, as from a mapping file, is shown as it is. */
export function Select<T>({ label, value, choices, onChange }: SelectProps<T>) {
  const id = useId();
  const isChosen = ([own]: MenuItem<T>): boolean => JSON.stringify(own) === JSON.stringify(value);
  const all: readonly MenuItem<T>[] = choices.some(isChosen) ? choices : [...choices, [value, `${value}`]];
  const choose = (index: number): void => {
    const choice = all[index];
    if (choice) onChange(choice[0]);
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={all.findIndex(isChosen)} onChange={(event) => choose(event.currentTarget.selectedIndex)}>
        {all.map(([, text], index) => (
          <option key={index} value={index}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

interface NumberFieldProps {
  readonly label: string;
  readonly value?: number;
  /** What an empty field means. */
  readonly unset: string;
  readonly min?: number;
  readonly max?: number;
  onChange(value: number | undefined): void;
}

/** A whole number, which counts once the user has finished typing it. */
export function NumberField({ label, value, unset, min, max, onChange }: NumberFieldProps) {
  const id = useId();
  const field = useRef<HTMLInputElement>(null);
  // Not a property of the element, which every redrawing would put back while the user types.
  useLayoutEffect(() => {
    if (field.current) field.current.value = `${value ?? ""}`;
  }, [value]);
  const take = (input: HTMLInputElement): void => {
    if (input.reportValidity()) onChange(input.value ? input.valueAsNumber : undefined);
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        ref={field}
        id={id}
        type="number"
        placeholder={unset}
        min={min}
        max={max}
        onChange={(it) => take(it.currentTarget)}
      />
    </div>
  );
}

interface PanelProps {
  readonly title: string;
  readonly badge?: string;
  readonly children: ComponentChildren;
}

export function Panel({ title, badge, children }: PanelProps) {
  return (
    <details class="panel" open>
      <summary>
        <h2>{title}</h2>
        {badge && <span class="badge">{badge}</span>}
        <Icon name="down" />
      </summary>
      {children}
    </details>
  );
}

interface DialogProps {
  readonly title: string;
  readonly children: ComponentChildren;
  onClose(): void;
}

/** Open for as long as it is rendered. Closing it gives the focus back to where it came from. */
export function Dialog({ title, children, onClose }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLElement>("input, .entry")?.focus();
    return () => {
      if (opener instanceof HTMLElement) setTimeout(() => opener.focus());
    };
  }, []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <header>
        <h2>{title}</h2>
        <IconButton icon="close" label="Close" onClick={onClose} />
      </header>
      {children}
    </dialog>
  );
}
