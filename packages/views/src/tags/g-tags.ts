import type { LinkTarget, MappingName } from '@sangreal/web';
import type { TagContent, TagFunction } from '../libraries/tag-function';
import type { SafeHtml } from '../output/safe-html';
import type { FormRemoteAttrs, RemoteFieldAttrs, RemoteLinkAttrs } from './ajax-tags';
import type { DatePickerAttrs } from './date-picker';
import type { BeanFieldAttrs, EachErrorAttrs, ErrorsAttrs, RenderErrorsAttrs } from './error-tags';
import type { ActionSubmitAttrs, FormAttrs, SubmitButtonAttrs } from './form-tags';
import type {
  EncodeAsAttrs,
  FormatBooleanAttrs,
  FormatDateAttrs,
  FormatNumberAttrs,
  MessageAttrs,
} from './format-tags';
import type { Flag, HtmlAttrs } from './html-attributes';
import type { CheckAttrs, FieldAttrs, InputAttrs } from './input-tags';
import type { ApplyLayoutAttrs, IfPagePropertyAttrs, PagePropertyAttrs, RenderAttrs } from './layout-tags';
import type { ImgAttrs, JavascriptAttrs, LinkAttrs, ResourceAttrs, TargetAttrs } from './link-tags';
import type { PaginateAttrs, SortableColumnAttrs } from './list-tags';
import type { KnownChoiceAttrs } from './locale-selects';
import type { ConditionAttrs, EachAttrs, RefineAttrs, SetAttrs, WhileAttrs } from './logic-tags';
import type { RadioGroupAttrs, SelectAttrs } from './select-tags';

/** Markup, which has to be awaited if one of the tag's values had to be. */
type Later = SafeHtml | Promise<SafeHtml>;

/** With no body it tells whether something holds; with one, it gives the body if so. */
interface Test<Attrs> {
  (attrs: Attrs): boolean;
  (attrs: Attrs, body: TagContent): SafeHtml;
  (attrs: Attrs, body: () => unknown): Later;
}

type Names<Controller, Action, Mapping> = Pick<
  LinkTarget<Controller, Action, Mapping>,
  'controller' | 'action' | 'mapping'
>;

/** A tag that leads somewhere. The names of its controller, action and mapping are checked. */
interface Linking<Attrs, Result = SafeHtml> {
  <Controller extends string = never, Action extends string = never, Mapping extends string = never>(
    attrs?: Attrs & Names<Controller, Action, Mapping>,
    body?: TagContent,
  ): Result;
  <Controller extends string = never, Action extends string = never, Mapping extends string = never>(
    attrs: Attrs & Names<Controller, Action, Mapping>,
    body: (() => unknown) | PromiseLike<unknown>,
  ): Result | Promise<Result>;
}

export interface MappingLinkAttrs extends HtmlAttrs {
  params?: object | undefined;
}

/** The built-in tags as functions. One that gives a string gives plain text, which a view then escapes. */
export interface BuiltInTags {
  readonly set: TagFunction<SetAttrs, Later>;
  readonly if: TagFunction<ConditionAttrs, Later>;
  readonly elseif: TagFunction<ConditionAttrs, Later>;
  readonly else: TagFunction<object, Later>;
  readonly unless: TagFunction<ConditionAttrs, Later>;
  readonly each: TagFunction<EachAttrs, Later>;
  readonly while: TagFunction<WhileAttrs, Promise<SafeHtml>>;
  readonly collect: TagFunction<RefineAttrs, Later>;
  readonly findAll: TagFunction<RefineAttrs, Later>;

  readonly link: Linking<LinkAttrs>;
  readonly createLink: Linking<TargetAttrs, string>;
  readonly resource: TagFunction<ResourceAttrs, string>;
  readonly img: TagFunction<ImgAttrs>;
  readonly javascript: TagFunction<JavascriptAttrs>;
  readonly paginate: Linking<PaginateAttrs>;
  readonly sortableColumn: Linking<SortableColumnAttrs>;
  readonly meta: TagFunction<{ name: string }, string>;

  readonly form: Linking<FormAttrs>;
  readonly uploadForm: Linking<FormAttrs>;
  readonly field: TagFunction<FieldAttrs>;
  readonly textField: TagFunction<InputAttrs>;
  readonly passwordField: TagFunction<InputAttrs>;
  readonly hiddenField: TagFunction<InputAttrs>;
  readonly textArea: TagFunction<InputAttrs>;
  readonly checkBox: TagFunction<CheckAttrs & { value?: Flag }> & TagFunction<CheckAttrs, Later>;
  readonly radio: TagFunction<CheckAttrs>;
  readonly radioGroup: TagFunction<RadioGroupAttrs, Later>;
  readonly select: TagFunction<SelectAttrs, Later>;
  readonly datePicker: TagFunction<DatePickerAttrs>;
  readonly localeSelect: TagFunction<KnownChoiceAttrs>;
  readonly timeZoneSelect: TagFunction<KnownChoiceAttrs>;
  readonly currencySelect: TagFunction<KnownChoiceAttrs>;
  readonly submitButton: TagFunction<SubmitButtonAttrs>;
  readonly actionSubmit: TagFunction<ActionSubmitAttrs>;

  readonly hasErrors: Test<ErrorsAttrs>;
  readonly eachError: TagFunction<EachErrorAttrs>;
  readonly renderErrors: TagFunction<RenderErrorsAttrs>;
  readonly fieldError: TagFunction<BeanFieldAttrs, string>;
  readonly fieldValue: TagFunction<BeanFieldAttrs, string | Promise<string>>;
  readonly message: TagFunction<MessageAttrs, string>;
  readonly formatDate: TagFunction<FormatDateAttrs, string>;
  readonly formatNumber: TagFunction<FormatNumberAttrs, string>;
  readonly formatBoolean: TagFunction<FormatBooleanAttrs, string>;
  readonly encodeAs: TagFunction<EncodeAsAttrs, unknown>;

  readonly render: TagFunction<RenderAttrs, Promise<SafeHtml>>;
  readonly applyLayout: TagFunction<ApplyLayoutAttrs, Promise<SafeHtml>>;
  readonly layoutTitle: TagFunction<{ default?: unknown }>;
  readonly layoutHead: TagFunction<object>;
  readonly layoutBody: TagFunction<object>;
  readonly pageProperty: TagFunction<PagePropertyAttrs>;
  readonly ifPageProperty: Test<IfPagePropertyAttrs>;

  readonly remoteLink: Linking<RemoteLinkAttrs>;
  readonly formRemote: Linking<FormRemoteAttrs>;
  readonly remoteField: Linking<RemoteFieldAttrs>;
}

/** The namespace `g`. A tag library in it adds its tags by augmenting this interface. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface GTags extends BuiltInTags {}

/** An application's and its plugins' namespaces. Augment it to type their functions: `store: TagsOf<StoreTagLib>`. */
// TypeScript drops an augmentation made through `sangreal` if a package also augments the same interface, so the
// framework adds to `TagNamespaces`, and only users to this one.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface TagLibs {}

declare module '@sangreal/web' {
  interface TagNamespaces extends TagLibs, Sangreal.TagLibs {
    readonly g: GTags;
    readonly link: Readonly<Record<MappingName, TagFunction<MappingLinkAttrs>>>;
    readonly tmpl: Readonly<Record<string, TagFunction<object, Promise<SafeHtml>>>>;
  }
}
