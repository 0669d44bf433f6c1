// The ctp language. The tree that it builds is typed in syntax.ts; run `deno task parser` after a change.

{
  // Inside brackets a newline is a space. A failure after an opening bracket is final, so the count never has to be undone.
  let depth = 0;

  function node(kind, fields) {
    const { start, end } = range();
    return { kind, start, end, ...fields };
  }

  function chain(kind, head, tail) {
    return tail.length === 0 ? head : node(kind, { head, tail });
  }
}

Program = Separators statements:Statement|.., Terminator| Separators { return statements; }

// A curve or a cubic on its own, as on the command line.
Equation = __ @Sides __

// ---- Statements

Statement
  = "field" Gap name:Name Assign Rationals _ "[" _ variable:Name _ "]" _ "/" __ polynomial:Group
    { return node("field", { name, variable, polynomial }); }
  / "curve" Gap name:Name Assign value:(Label / Sides) { return node("curve", { name, value }); }
  / "cubic" Gap name:Name field:(Gap "over" Gap @Primary)? Assign value:Sides { return node("cubic", { name, field, value }); }
  / "assert" End _ condition:Expression message:(_ "," __ @Expression)? { return node("assert", { condition, message }); }
  / "print" End _ values:Expression|.., _ "," __| { return node("print", { values }); }
  / "load" End _ path:Expression { return node("load", { path }); }
  / "return" End _ value:Expression? { return node("return", { value }); }
  / "for" End _ name:Name _ In __ items:Expression __ body:Block { return node("for", { name, items, body }); }
  / "while" End _ condition:Expression __ body:Block { return node("while", { condition, body }); }
  / "def" End _ name:Name _ parameters:Parameters __ body:Block { return node("define", { name, parameters, body }); }
  / name:Name parameters:Parameters Assign value:Expression
    { return node("define", { name, parameters, body: [node("return", { value })] }); }
  / name:Name Assign value:Expression { return node("assign", { name, value }); }
  / If
  / value:Expression { return node("show", { value }); }

If
  = "if" End _ condition:Expression __ rest:(
      body:Block otherwise:(__ "else" End __ @(Block / next:If { return [next]; }))? { return { body, otherwise: otherwise ?? [] }; }
    / branches:Branches { return { branches }; }
    )
    { return rest.body ? node("if", { condition, ...rest }) : node("show", { value: node("conditional", { condition, ...rest.branches }) }); }

Block = "{" @Program "}"

Parameters = "(" __ @Name|.., __ "," __| __ ")"

Sides = left:Expression right:(_ "=" !"=" __ @Expression)? { return node("equation", { left, right }); }

Label = label:$([0-9]+ "."? [a-z]i+ [0-9]*) &(_ ([;}\n] / !.)) &{ return /[0-9]$/.test(label) || !/^[0-9]+[xyz]+$/.test(label); }
  { return node("string", { value: label }); }

// ---- Expressions, from the loosest binding to the tightest

Expression
  = "if" End __ condition:Expression __ branches:Branches { return node("conditional", { condition, ...branches }); }
  / Disjunction

Branches = "then" End __ yes:Expression __ "else" End __ no:Expression { return { yes, no }; }

Disjunction = head:Conjunction tail:(_ @"or" End __ @Conjunction)* { return chain("logic", head, tail); }

Conjunction = head:Negation tail:(_ @"and" End __ @Negation)* { return chain("logic", head, tail); }

Negation
  = "not" End __ operand:Negation { return node("not", { operand }); }
  / Comparison

Comparison = head:Range tail:(_ @Relation __ @Range)* { return chain("comparison", head, tail); }

Range = from:Sum to:(_ ".." __ @Sum)? { return to ? node("range", { from, to }) : from; }

Sum = head:Product tail:(_ @Sign __ @Product)* { return chain("sum", head, tail); }

// Juxtaposition, written here as the operator " ", binds like "*".
Product = head:Signed tail:(_ @Times __ @Signed / _ ![0-9"[] factor:Power { return [" ", factor]; })*
  { return chain("product", head, tail); }

Signed
  = sign:Sign __ operand:Signed { return sign === "-" ? node("negate", { operand }) : operand; }
  / Power

Power = base:Postfix exponent:(_ ("^" / "**") __ @Signed / Superscript)? { return exponent ? node("power", { base, exponent }) : base; }

Postfix
  = Number
  / head:Primary suffixes:Suffix*
    { return suffixes.reduce((target, suffix) => ({ ...suffix, start: head.start, target }), head); }

Suffix
  = Space* Open args:Items Close { return node("call", { args }); }
  / OpenSquare indices:Items CloseSquare { return node("index", { indices }); }
  / "." name:Name { return node("member", { name }); }

Primary
  = Group
  / List
  / String
  / value:("true" / "false") End { return node("boolean", { value: value === "true" }); }
  / name:Name { return node("name", { name }); }

// (a, b) and (a : b : c) are lists.
Group = Open items:(Expression|1.., _ [,:] _| / Unclosed) Close
  { return items.length === 1 ? node("group", { inner: items[0] }) : node("list", { items }); }

List = OpenSquare items:Items clauses:(_ @Clause)* CloseSquare {
  if (clauses.length === 0) return items.length === 1 && items[0].kind === "range" ? items[0] : node("list", { items });
  if (items.length !== 1 || !clauses[0].name) error("a comprehension has the form [value for name in list]");
  return node("comprehension", { value: items[0], clauses });
}

Clause
  = "for" End _ name:Name _ In _ items:Disjunction { return { name, items }; }
  / "if" End _ condition:Disjunction { return { condition }; }

Items = @Expression|.., _ "," _| (_ ",")?

// ---- Tokens

Number "a number"
  = [0-9]+ "." [0-9]+ { error("numbers are exact: write a fraction such as 3/2"); }
  / digits:$[0-9]+ { return node("integer", { digits }); }

Superscript "an exponent" = minus:"⁻"? digits:[⁰¹²³⁴-⁹]+ {
  const operand = node("integer", { digits: digits.join("").normalize("NFKC") });
  return minus ? node("negate", { operand }) : operand;
}

String "a string"
  = '"' characters:([^"\\\n] / "\\" @Escape)* '"' { return node("string", { value: characters.join("") }); }
  / '"' { error('this string does not end on its line, or has an escape other than \\" \\\\ \\n \\t'); }

Escape = ["\\] / "n" { return "\n"; } / "t" { return "\t"; }

Name "a name" = !Keyword @$(([a-zA-Z_] / Letter) NamePart*)

NamePart = [a-zA-Z_0-9'′₀-₉] / Letter

// The tables of Unicode take milliseconds to load, so they are consulted only outside ASCII.
Letter = letter:[^\0-\x7f]u &{ return new RegExp("[\\p{L}\\p{M}]", "u").test(letter); }

End = !NamePart

Keyword = ("and" / "assert" / "def" / "else" / "false" / "for" / "if" / "in" / "load" / "mod" / "not" / "or" / "print"
  / "return" / "then" / "true" / "while") End

Rationals "Q" = "QQ" / [Qℚ]

Assign "=" = _ (":=" / "=" !"=") __

In "in" = "in" End / "∈"

Relation "an operator"
  = "==" / "!=" / "<=" / ">=" / "<" / ">"
  / "≠" { return "!="; } / "≤" { return "<="; } / "≥" { return ">="; }
  / In { return "in"; }
  / ("not" Gap In / "∉") { return "not in"; }

Sign "an operator" = "+" / [-\u2010-\u2015\u2212] { return "-"; }

Times "an operator" = ("*" !"*" / [×·⋅]) { return "*"; } / "//" / "/" / ("%" / "mod" End) { return "%"; }

Open = ("(" { depth++; }) _
Close = _ ")" { depth--; } / _ @Unclosed
OpenSquare = ("[" { depth++; }) _
CloseSquare = _ "]" { depth--; } / _ @Unclosed

Unclosed = .? { error(input.slice(offset()).replace(/#.*|[-+*\/^%<>=!.,:\s]|\b(and|or|not|in|for|if|then|else|mod)\b/g, "") === "" ? "a bracket is not closed" : "expected a value, a comma or the closing bracket here"); }

Terminator = _ StatementEnd Separators
StatementEnd "the end of the statement" = [;\n]
Separators "space" = (Space / Comment / [;\n])*

Gap = Space+
Space "space" = [ \t\r\u00a0\u2000-\u200b\u202f\ufeff]
Comment = "#" [^\n]*
_ "space" = (Space / Comment / &{ return depth > 0; } "\n")*
__ "space" = (Space / Comment / "\n")*
