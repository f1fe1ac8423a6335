// Prints the tokens that acorn's parser reads in each JavaScript file under some folders, as a line of JSON.
// The arguments are the folder of acorn, the goals to try in turn, such as "script,module", and those folders.

const fs = require("node:fs");
const path = require("node:path");

const [library, goals, ...roots] = process.argv.slice(2);
const acorn = require(library);
const types = acorn.tokTypes;

function* files(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const name = path.join(folder, entry.name);
    if (entry.isDirectory()) yield* files(name);
    else if (entry.isFile() && /\.[cm]?js$/.test(name)) yield name;
  }
}

function kind(token, text) {
  switch (token.type) {
    // The parser turns a keyword into a name where it names a property.
    case types.name: return Object.hasOwn(acorn.keywordTypes, text) ? "Keyword" : "Name";
    case types.privateId: return "PrivateName";
    case types.num: return typeof token.value === "bigint" ? "BigInt" : "Number";
    case types.string: return "String";
    case types.regexp: return "Regex";
    default: return token.type.keyword ? "Keyword" : "Punctuator";
  }
}

// Each token as its kind, start and end. acorn counts UTF-16 units, and we count bytes.
function describe(source, tokens) {
  let [units, bytes] = [0, 0];
  const offset = (at) => {
    bytes += Buffer.byteLength(source.slice(units, at));
    units = at;
    return bytes;
  };
  const described = [];
  for (let index = 0; tokens[index].type !== types.eof; index++) {
    const first = tokens[index];
    let [last, name] = [first, kind(first, source.slice(first.start, first.end))];
    // To acorn, the text of a template and the delimiter on either side are three tokens. The standard has one.
    if ([types.template, types.invalidTemplate].includes(tokens[index + 1].type)) {
      last = tokens[(index += 2)];
      const names = first.type === types.backQuote ? ["Template", "TemplateHead"] : ["TemplateTail", "TemplateMiddle"];
      name = names[last.type === types.backQuote ? 0 : 1];
    }
    described.push(`${name} ${offset(first.start)} ${offset(last.end)}`);
  }
  return described.join(",");
}

function read(name) {
  const bytes = fs.readFileSync(name);
  const source = bytes.toString();
  if (!bytes.equals(Buffer.from(source))) return { refused: "not UTF-8" };
  let refused;
  for (const goal of goals.split(",")) {
    const onToken = [];
    try {
      acorn.parse(source, { ecmaVersion: 2025, sourceType: goal, allowReturnOutsideFunction: true, onToken });
    } catch (error) {
      refused = error.message;
      continue;
    }
    return { goal, tokens: describe(source, onToken) };
  }
  return { refused };
}

(async () => {
  for (const name of roots.flatMap((root) => [...files(root)])) {
    const line = JSON.stringify({ path: name, ...read(name) }) + "\n";
    await new Promise((done) => process.stdout.write(line, done));
  }
})();
