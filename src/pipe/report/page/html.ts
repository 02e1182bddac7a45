import { stripVTControlCharacters } from 'node:util';

/** Markup. Anything else that is put into a page is escaped. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[];

export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.reduce((markup, part, at) => markup + spell(values[at - 1]) + part));
}

function spell(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (content === false || content === undefined) return '';
  if (typeof content === 'object') return content.map(spell).join('');
  return stripVTControlCharacters(String(content))
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[^\P{Cc}\t\n\r]/gu, '\ufffd');
}

export function section(id: string, title: string, ...content: Content[]): Html {
  return html`<section id="${id}"><h2>${title}</h2>${content}</section>\n`;
}

export function note(text: Content): Html {
  return html`<p class="note">${text}</p>`;
}

/** Columns whose heading starts with `#` hold numbers. */
export function table(headings: readonly string[], rows: readonly (readonly Content[])[]): Html {
  const classes = headings.map((heading) => (heading.startsWith('#') ? 'number' : 'text'));
  const head = headings.map((heading, at) => html`<th class="${classes[at]}">${heading.replace(/^#/, '')}</th>`);
  const body = rows.map(
    (row) => html`<tr>${row.map((cell, at) => html`<td class="${classes[at]}">${cell}</td>`)}</tr>\n`,
  );
  return html`<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export function badge(status: string, text = status.replace('-', ' ')): Html {
  return html`<span class="badge ${status}">${text}</span>`;
}

export function legend(entries: readonly (readonly [kind: string, meaning: string])[]): Html {
  return html`<p class="legend">${entries.map(([kind, meaning]) => html`<span><i class="${kind}"></i>${meaning}</span>`)}</p>`;
}

/** Where a box lies in its track, from shares of the track's width. */
export function placed(from: number, to: number): string {
  return `left:${percent(from)};width:${percent(to - from)}`;
}

export function percent(share: number): string {
  return `${Number((100 * share).toFixed(3))}%`;
}
