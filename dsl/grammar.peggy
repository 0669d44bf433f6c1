// The ctp language. The tree that it builds is typed in syntax.ts; run `deno task parser` after a change.

{
  // Inside brackets a newline is a space. A failure after an opening bracket is final, so the count never has to be undone.
  let depth = 0;

  // Where the present statement starts. A line that is indented deeper can continue it.
  let statementStart = -1;

  function columnAt(position) {
    const before = input.slice(input.lastIndexOf("\n", position - 1) + 1, position);
    return [...before].reduce((column, c) => c === "\t" ? column + 8 - column % 8 : column + 1, 0);
  }

  function node(kind, fields) {
    const { start, end } = range();
    return { kind, start, end, ...fields };
  }

  function chain(kind, head, tail) {
    return tail.length === 0 ? head : node(kind, { head, tail });
  }
}

Program = Separators statements:Statement|.., Terminator| Separators { return statements; }

// A curve or a cubic on its own, as on the command line; or two equations.
Equation = __ first:Sides __ second:("," __ @Sides __)? { return second ? node("list", { items: [first, second] }) : first; }

// ---- Statements

Statement = !{ statementStart = offset(); } @Command

Command
  = "field" Gap name:Name Assign value:(Ring / Extension / Expression) { return node("field", { name, value }); }
  / "curve" Gap name:Name field:(Gap "over" Gap @Primary)? Assign value:(Label / @Sides &LineEnd / Pasted / Sides) {
    return node("curve", { name, field, value });
  }
  / "cubic" Gap name:Name field:(Gap "over" Gap @Primary)? Assign value:Sides { return node("cubic", { name, field, value }); }
  / "assert" End _ condition:Expression message:(_ "," __ @Expression)? { return node("assert", { condition, message }); }
  / "print" End _ values:Expression|.., _ "," __| { return node("print", { values }); }
  / "load" End _ path:Expression { return node("load", { path }); }
  / "return" End _ value:Expression? { return node("return", { value }); }
  / "for" End _ name:Name _ In __ items:Expression __ body:Block { return node("for", { name, items, body }); }
  / "while" End _ condition:Expression __ body:Block { return node("while", { condition, body }); }
  / Try
  / "def" End _ name:Name _ parameters:Parameters __ body:Block { return node("define", { name, parameters, body }); }
  / name:Name parameters:Parameters Assign value:Expression
    { return node("define", { name, parameters, body: [node("return", { value })] }); }
  / name:Name indices:Indices* operator:(Assign { return null; } / _ @Update "=" __) value:Expression
    { return node("assign", { name, indices: indices.flat(), operator, value }); }
  / If
  / value:Expression { return node("show", { value }); }

If
  = "if" End _ condition:Expression __ rest:(
      body:Block otherwise:(__ "else" End __ @(Block / next:If { return [next]; }))? { return { body, otherwise: otherwise ?? [] }; }
    / branches:Branches { return { branches }; }
    )
    { return rest.body ? node("if", { condition, ...rest }) : node("show", { value: node("conditional", { condition, ...rest.branches }) }); }

// The words try, within and catch are not reserved.
Try = "try" End seconds:(Gap "within" Gap @Expression)? _ body:Block handler:Catch? {
  if (!handler) error('a try block needs "catch { ... }" after it');
  return node("try", { seconds, body, ...handler });
}

Catch = __ "catch" End _ name:Name? __ otherwise:Block { return { name, otherwise }; }

Block = "{" @Program "}"

Parameters = "(" __ @Name|.., __ "," __| __ ")"

// The look ahead keeps this from opening a bracket unless an assignment follows it.
Indices = &(Balanced+ _ Update? ":"? "=" !"=") OpenSquare @Items CloseSquare
Balanced = "[" (Balanced / [^[\]])* "]"

Update = Sign / "*" / "/"

// Any other form of a curve that the command line takes. It is read when the statement runs.
Pasted = text:$[^;#\n]+ &{ return !/[-+*\/^=,(\[]\s*$/.test(text); } { return node("string", { value: text }); }

LineEnd = _ ([;}\n] / !.)

Sides = left:Expression right:(Wrap "=" !"=" __ @Expression)? { return node("equation", { left, right }); }

Label = label:$([0-9]+ "."? [a-z]i+ [0-9]*) &LineEnd &{ return /[0-9]$/.test(label) || !/^[0-9]+[xyz]+$/.test(label); }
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

Sum = head:Product tail:(Wrap @Sign !"=" __ @Product)* { return chain("sum", head, tail); }

// Juxtaposition, written here as the operator " ", binds like "*".
Product = head:Signed tail:(Wrap @Times !"=" __ @Signed / _ ![0-9"'[] factor:Power { return [" ", factor]; })*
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
  = Space* Open args:Arguments Close { return node("call", { args }); }
  / OpenSquare indices:Items CloseSquare { return node("index", { indices }); }
  / "." name:Name { return node("member", { name }); }

Primary
  = Group
  / List
  / String
  / Ring
  / value:("true" / "false") End { return node("boolean", { value: value === "true" }); }
  / name:Name { return node("name", { name }); }

Ring = Rationals _ quotient:Quotient next:Quotient? {
  const first = node("ring", { base: null, ...quotient });
  return next ? node("ring", { base: first, ...next }) : first;
}

// Only a declaration reads K[t]/(f) as a field. Elsewhere it is an item of a list, divided by something.
Extension = base:(name:Name { return node("name", { name }); }) _ quotient:Quotient &LineEnd {
  return node("ring", { base, ...quotient });
}

Quotient = "[" _ variable:Name _ "]" _ "/" __ polynomial:Group { return { variable, polynomial }; }

// (a, b) and (a : b : c) are lists.
Group = Open items:(Expression|1.., _ [,:] _| / Unclosed) Close
  { return items.length === 1 ? node("group", { inner: items[0] }) : node("list", { items }); }

// Magma writes the ring of the items before a bar.
List = OpenSquare ring:(@$[^|[\]"'#\n]+ "|" _)? items:Entries clauses:(_ @Clause)* CloseSquare {
  if (ring !== null) return node("list", { items, ring });
  if (clauses.length === 0) return items.length === 1 && items[0].kind === "range" ? items[0] : node("list", { items });
  if (items.length !== 1 || !clauses[0].name) error("a comprehension has the form [value for name in list]");
  return node("comprehension", { value: items[0], clauses });
}

Clause
  = "for" End _ name:Name _ In _ items:Disjunction { return { name, items }; }
  / "if" End _ condition:Disjunction { return { condition }; }

Items = @Expression|.., _ "," _| (_ ",")?

// [a : b : c] is a list too.
Entries = @Expression|.., _ [,:] _| (_ ",")?

// An argument that is a curve may be an equation.
Arguments = @Argument|.., _ "," _| (_ ",")?
Argument = sides:Sides { return sides.right ? sides : sides.left; }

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
  / "'" value:$[^'\n]* "'" { return node("string", { value }); }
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

// The space before an operator, with any line breaks if the operator is indented deeper than its statement.
Wrap "space" = _ ("\n" __ !{ return statementStart >= 0 && columnAt(range().end) <= columnAt(statementStart); })?

Gap = Space+
Space "space" = [ \t\r\u00a0\u2000-\u200b\u202f\ufeff]
Comment = "#" [^\n]*
_ "space" = (Space / Comment / &{ return depth > 0; } "\n")*
__ "space" = (Space / Comment / "\n")*
