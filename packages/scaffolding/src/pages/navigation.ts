import { currentLocale } from '@sangreal/core';
import { html, type SafeHtml } from '@sangreal/views';
import type { Screen } from '../fields/screen';

const MOST_KEPT = 500;

/** Links to the scaffolded controllers. Every page of a new application has them, so they are rendered once. */
export function renderNavigation(screen: Screen): SafeHtml {
  const { rendered } = screen.directory;
  const key = `${currentLocale()} ${screen.managed?.controller}`;

  let markup = rendered.get(key);
  if (!markup) {
    if (rendered.size >= MOST_KEPT) rendered.clear();
    rendered.set(key, (markup = navigation(screen)));
  }
  return markup;
}

function navigation({ application, directory, wording, links, managed: current }: Screen): SafeHtml {
  if (directory.all.length === 0) return html``;

  const entries = directory.all.map(({ controller, type }) => {
    // Where several controllers manage one class, only their own names tell them apart.
    const isUsual = directory.controllerFor(type) === controller;
    return {
      controller,
      label: isUsual
        ? wording.plural(type)
        : (application.artefact('controller', controller)?.naturalName ?? controller),
    };
  });
  entries.sort((first, second) => first.label.localeCompare(second.label, currentLocale()));

  const items = entries.map(({ controller, label }) => {
    const mark = controller === current?.controller && html` aria-current="true"`;
    return html`<li><a href="${links.link({ controller })}"${mark}>${label}</a></li>`;
  });
  return html`<nav aria-label="${wording.text('navigation.label')}"><ul>${items}</ul></nav>`;
}
