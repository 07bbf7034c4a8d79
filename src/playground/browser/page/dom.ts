// Everything on the page is made here, from elements and text: nothing is ever parsed as HTML.

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function element(
  tag: string,
  className: string,
  ...children: (Node | string)[]
): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

export function showStatus(id: string, text: string, mood: "good" | "bad" | "" = ""): void {
  Object.assign(byId(id), { textContent: text, className: mood });
}

/** A choice of one is not shown. */
export function showChoices(id: string, values: string[], chosen: string | undefined): void {
  const options = values.map(
    (own) => new Option(own.replace(/^\//, ""), own, false, own === chosen),
  );
  byId(id).replaceChildren(...options);
  byId(id).hidden = values.length < 2;
}

export function onChoice(id: string, listener: (value: string) => void): void {
  byId(id).addEventListener("change", () => listener(byId<HTMLSelectElement>(id).value));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
