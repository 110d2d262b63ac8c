import type { Application } from '@sangreal/core';
import { declareMappings } from '@sangreal/web';
import type { Tag } from '../libraries/tag-description';
import { AJAX_TAGS } from './ajax-tags';
import { DATE_PICKER_TAGS } from './date-picker';
import { ERROR_TAGS } from './error-tags';
import { FORM_TAGS } from './form-tags';
import { FORMAT_TAGS } from './format-tags';
import type { BuiltInTags, MappingLinkAttrs } from './g-tags';
import { INPUT_TAGS } from './input-tags';
import { LAYOUT_TAGS, render } from './layout-tags';
import { link, LINK_TAGS, type LinkAttrs } from './link-tags';
import { LIST_TAGS } from './list-tags';
import { LOCALE_TAGS } from './locale-selects';
import { LOGIC_TAGS } from './logic-tags';
import { SELECT_TAGS } from './select-tags';

/** The namespace `g`. */
export const BUILT_IN_TAGS: Readonly<Record<keyof BuiltInTags, Tag>> = {
  ...LOGIC_TAGS,
  ...LINK_TAGS,
  ...LIST_TAGS,
  ...FORM_TAGS,
  ...INPUT_TAGS,
  ...SELECT_TAGS,
  ...LOCALE_TAGS,
  ...DATE_PICKER_TAGS,
  ...ERROR_TAGS,
  ...FORMAT_TAGS,
  ...LAYOUT_TAGS,
  ...AJAX_TAGS,
};

interface ComputedNamespace {
  names(application: Application): readonly string[];
  tag(name: string, application: Application): Tag | undefined;
}

const mappingNames = new WeakMap<Application, string[]>();

// Not from the bean `linkGenerator`, so that views can be checked without starting the application.
function mappingNamesOf(application: Application): string[] {
  const names =
    mappingNames.get(application) ?? declareMappings(application).mappings.flatMap(({ name }) => name ?? []);
  mappingNames.set(application, names);
  return names;
}

// Every other attribute of <link:name> is a parameter of the URL.
const OF_ELEMENT = /^(elementId|class|style|target|rel|role|fragment|absolute|base|(aria|data|hx)-.*)$/;

function mappingLink(mapping: string, { params, ...attrs }: MappingLinkAttrs): LinkAttrs {
  const entries = Object.entries(attrs);
  const variables = Object.fromEntries(entries.filter(([name]) => !OF_ELEMENT.test(name)));
  const element = Object.fromEntries(entries.filter(([name]) => OF_ELEMENT.test(name)));
  return { ...element, mapping, params: { ...variables, ...params } } as LinkAttrs;
}

/** Namespaces whose tags are the names of other things: `<link:mappingName>` and `<tmpl:templateName>`. */
export const COMPUTED_NAMESPACES: Readonly<Record<string, ComputedNamespace>> = {
  link: {
    names: mappingNamesOf,
    tag: (name, application) =>
      mappingNamesOf(application).includes(name)
        ? { wrap: (attrs: MappingLinkAttrs, content, page) => link(mappingLink(name, attrs), content, page) }
        : undefined,
  },
  tmpl: {
    names: () => [],
    tag: (template) => ({ run: (model: object, body, page) => render({ template, model }, body, page) }),
  },
};
