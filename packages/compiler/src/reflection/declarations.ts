import type * as swc from '@swc/core';
import { bindingOf, walk } from './syntax-tree';

/** What a name in a file stands for. */
export type Declaration =
  | { readonly kind: 'import'; readonly source: string; readonly exported: string | undefined }
  | { readonly kind: 'value' }
  | { readonly kind: 'interface' }
  | { readonly kind: 'alias'; readonly type: swc.TsType }
  | { readonly kind: 'constant'; readonly value: swc.Expression };

/** The declarations of one file, by binding. */
export class Declarations {
  private readonly types = new Map<string, Declaration>();
  private readonly constants = new Map<string, Declaration>();

  constructor(module: swc.Module) {
    walk(module, (node) => this.note(node as swc.ModuleItem | swc.VariableDeclarator));
  }

  /** What a name means where a type is expected. */
  type(identifier: swc.Identifier): Declaration | undefined {
    return this.types.get(bindingOf(identifier));
  }

  /** What a name means after `typeof`. */
  value(identifier: swc.Identifier): Declaration | undefined {
    return this.constants.get(bindingOf(identifier)) ?? this.type(identifier);
  }

  private note(node: swc.ModuleItem | swc.VariableDeclarator): void {
    switch (node.type) {
      case 'ImportDeclaration':
        for (const specifier of node.specifiers) {
          this.declare(specifier.local, {
            kind: 'import',
            source: node.source.value,
            exported: exportedName(specifier),
          });
        }
        break;
      case 'ClassDeclaration':
        if (!node.declare) this.declare(node.identifier, { kind: 'value' });
        break;
      case 'ExportDefaultDeclaration':
        if (node.decl.type === 'ClassExpression' && node.decl.identifier) {
          this.declare(node.decl.identifier, { kind: 'value' });
        }
        break;
      case 'TsEnumDeclaration':
        if (!node.declare) this.declare(node.id, { kind: 'value' });
        break;
      case 'TsInterfaceDeclaration':
        // An interface may add to a class of the same name.
        if (!this.type(node.id)) this.declare(node.id, { kind: 'interface' });
        break;
      case 'TsTypeAliasDeclaration':
        this.declare(node.id, { kind: 'alias', type: node.typeAnnotation });
        break;
      case 'VariableDeclarator':
        if (node.id.type === 'Identifier' && node.init) {
          this.constants.set(bindingOf(node.id), { kind: 'constant', value: node.init });
        }
        break;
    }
  }

  private declare(identifier: swc.Identifier, declaration: Declaration): void {
    this.types.set(bindingOf(identifier), declaration);
  }
}

function exportedName(specifier: swc.ImportSpecifier): string | undefined {
  if (specifier.type === 'ImportNamespaceSpecifier') return undefined;
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : (specifier.imported ?? specifier.local).value;
}
