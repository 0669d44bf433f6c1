// The part of Sage, Magma and PARI/GP that defines fields, helper values and curves. `options.system` says which of the
// three a text is read as. The tree is typed in syntax.ts; run `deno task parser` after a change.

{
  const isSage = options.system === "Sage";
  const isMagma = options.system === "Magma";
  const isGp = options.system === "PARI/GP";

  function node(kind, fields) {
    const { start, end } = range();
    return { kind, start, end, ...fields };
  }

  function chain(head, tail) {
    return tail.length === 0 ? head : node("chain", { head, tail });
  }

  // Inside brackets a line break is a space. Brackets in comments and strings do not count.
  const depths = [];
  const tokens = isSage ? /#.*|"[^"\n]*"|'[^'\n]*'|[^]/g : /\\\\.*|\/\/.*|\/\*[^]*?\*\/|"[^"\n]*"|[^]/g;
  let depth = 0;
  for (const { 0: token, index } of input.matchAll(tokens)) {
    depths[index] = depth;
    depth += "([".includes(token) ? 1 : ")]".includes(token) ? -1 : 0;
  }

  // Whether a bar follows in the list that has just been opened. Without this, nested lists would be read many times.
  function hasUniverse(position) {
    const level = depths[position];
    for (let at = position; at < input.length && !(depths[at] < level); at++) {
      if (depths[at] === level && input[at] === "|") return true;
    }
    return false;
  }
}

Program = Prompt? Separators @Statement|1.., Terminator| Separators ([.,] Separators)?

// One call that makes a curve, around text in any notation. The result is that text.
Wrapped = Prompt? __ (Name _ (":=" / "=" / ":") _)? Maker _ "(" @$Balanced* ")" Separators ([.,] Separators)?

Maker = "mwrank_EllipticCurve" / "EllipticCurve" / "ellinit" / "elliptic_curve"

Balanced = "(" Balanced* ")" / [^()]

// ---- Statements

Statement
  = word:Unsupported { error(`${word} is not read: only fields, values and curves are`); }
  / name:Name generators:Generators? _ Assign __ value:Equation
    { return node("assign", { targets: [name], generators: generators ?? [], value }); }
  / targets:Targets _ Assign __ value:Equation { return node("assign", { targets, generators: [], value }); }
  / !(Name _ "=" !"=") value:Equation { return node("assign", { targets: [], generators: [], value }); }

Unsupported = @$("def" / "for" / "while" / "if" / "function" / "procedure" / "import" / "from" / "load" / "print") !NamePart

Generators = _ (&{ return isSage; } "." / &{ return isMagma; }) "<" _ @Name|1.., Comma| _ ">"

Targets
  = &{ return isSage; } @Name|2.., Comma|
  / &{ return isGp; } "[" _ @Name|1.., Comma| _ "]"

Assign "an assignment" = &{ return isMagma; } ":=" / &{ return !isMagma; } "=" !"="

// ---- Expressions, from the loosest binding to the tightest

Equation = left:Sum right:(_ ("==" / "=") __ @Sum)? { return right ? node("chain", { head: left, tail: [["-", right]] }) : left; }

Sum = head:Product tail:(Wrap @Sign __ @Product)* { return chain(head, tail); }

// None of the three has products without a sign, so reading 2a as one takes no meaning away.
Product = head:Signed tail:(Wrap @Times __ @Signed / _ &(NameStart / "(") factor:Power { return ["*", factor]; })*
  { return chain(head, tail); }

Signed
  = sign:Sign __ operand:Signed { return sign === "-" ? node("negate", { operand }) : operand; }
  / Power

Power = head:Coercion exponent:(Wrap ("^" / "**") __ @Signed)? { return chain(head, exponent ? [["^", exponent]] : []); }

// Magma's K ! v is Sage's K(v).
Coercion = target:Postfix operand:(&{ return isMagma; } _ "!" __ @(&Sign @Signed / Coercion))?
  { return operand ? node("coerce", { target, operand }) : target; }

Postfix
  = Number
  / head:Primary suffixes:Suffix*
    { return suffixes.reduce((target, suffix) => ({ ...suffix, start: head.start, target }), head); }

Suffix
  = _ "(" _ args:Argument|.., Comma| Comma? options:Options? _ ")" { return node("call", { args: [...args, ...options ?? []] }); }
  / "[" _ indices:Sum|.., Comma| _ "]" { return node("index", { indices }); }
  / "." name:(Name / $[0-9]+) { return node("member", { name }); }
  / &{ return isGp; } "~" { error("a column is not read: PARI's integral basis is not known here, so use nfbasistoalg first"); }

Argument
  = &{ return isSage; } keyword:Name _ "=" !"=" _ value:Sum { return { keyword, value }; }
  / !(Name _ "=" !"=") value:Equation { return { value }; }

Options = &{ return isMagma; } _ ":" _ @(keyword:Name _ ":=" _ value:Sum { return { keyword, value }; })|1.., Comma|

Primary
  = "(" _ items:Sum|1.., Comma| comma:Comma? _ ")" { return items.length > 1 || comma ? node("list", { items }) : items[0]; }
  / "[" _ universe:(&{ return isMagma && hasUniverse(range().end); } @Sum _ "|" _)? items:Sum|.., Comma| Comma? _ "]"
    { return node("list", { items, universe }); }
  / &{ return isMagma; } "ext" _ "<" _ base:Sum _ "|" _ polynomial:Sum _ ">"
    { return node("call", { target: node("name", { name: "ext" }), args: [{ value: base }, { value: polynomial }] }); }
  / &{ return isGp; } "'" name:Name !"'" { return node("variable", { name }); }
  / &{ return isMagma; } "$.1" { return node("variable", { name: "x" }); }
  / value:String { return node("string", { value }); }
  / name:Name { return node("name", { name }); }

// ---- Tokens

Number "a number"
  = [0-9]+ "." [0-9]+ { error("numbers are exact: write a fraction such as 3/2"); }
  / digits:$[0-9]+ { return node("integer", { digits }); }

String "a string" = ["\u201c] @$[^"\u201d\n]* ["\u201d] / ['\u2018] @$[^'\u2019\n]* ['\u2019]

Name "a name" = $(NameStart NamePart*)
NameStart = [a-zA-Z_\u0391-\u03c9]
NamePart = NameStart / [0-9]

Sign "an operator" = "+" / [-\u2010-\u2015\u2212] { return "-"; }
Times "an operator" = "*" !"*" { return "*"; } / "/" ![/*] { return "/"; }
Comma = _ "," _

Prompt = Space* ("sage:" / "....:" / "magma:" / "gp:" / ("(" [0-9:]+ ") ")? "gp" " "? ">" / [?>])
LineBreak = "\n" Prompt?

Terminator "the end of the statement" = _ (";" / LineBreak / "}") Separators
Separators "space" = (Space / Comment / ";" / LineBreak / &{ return isGp; } [{}])*

// A statement of Magma goes on over a line break.
Wrap "space" = &{ return isMagma; } __ / _

Space = [ \t\r\u00a0\u2000-\u200b\u202f\ufeff] / "\\\n"

Comment
  = &{ return isSage; } "#" [^\n]*
  / &{ return isMagma; } "//" [^\n]*
  / &{ return isGp; } "\\\\" [^\n]*
  / &{ return !isSage; } "/*" (!"*/" .)* "*/"

_ "space" = (Space / Comment / &{ return depths[range().end] > 0; } LineBreak)*
__ "space" = (Space / Comment / LineBreak)*
