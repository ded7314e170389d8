import ts from 'typescript';

/** The node that names the module, and whether only types come from it. */
function importIn(node) {
  if (ts.isImportDeclaration(node)) return [node.moduleSpecifier, node.importClause?.isTypeOnly];
  if (ts.isExportDeclaration(node)) return [node.moduleSpecifier, node.isTypeOnly];
  if (ts.isExternalModuleReference(node)) return [node.expression, node.parent.isTypeOnly];
  if (ts.isImportTypeNode(node)) return [node.argument.literal, true];
  if (!ts.isCallExpression(node)) return [];
  // `require.resolve(name, { paths })` looks in the user's project, not among our dependencies.
  const loads = /^(import|require|require\.resolve)$/.test(node.expression.getText());
  return loads && node.arguments.length === 1 ? [node.arguments[0], false] : [];
}

/** Every module that a source file names by a literal. Lines count from 1. */
export function findImports(path, text) {
  const source = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const imports = [];
  const visit = (node) => {
    const [literal, typeOnly = false] = importIn(node);
    if (literal && ts.isStringLiteralLike(literal)) {
      const line = source.getLineAndCharacterOfPosition(literal.getStart()).line + 1;
      imports.push({ specifier: literal.text, typeOnly, line });
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return imports;
}
