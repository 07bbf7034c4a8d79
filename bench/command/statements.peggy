// The language of statements.peg, likewise without actions.

Program = _ @Statement*

Statement = Let / If / While / Return / Block / Evaluate
Let = "let" !word _ @name "=" _ @Sum ";" _
If = "if" _ "(" _ @Sum ")" _ @Block @("else" _ @Block)?
While = "while" _ "(" _ @Sum ")" _ @Block
Return = "return" !word _ @Sum? ";" _
Block = "{" _ @Statement* "}" _
Evaluate = @Sum ";" _

Sum = Product (@("+" / "-") _ @Product)*
Product = Operand (@("*" / "/") _ @Operand)*
Operand = Call / List / Literal / Variable / "(" _ @Sum ")" _
Call = @name "(" _ @Sum|.., "," _| ")" _
List = "[" _ @Sum|.., "," _| "]" _
Literal = number / string
Variable = name

number = @$([0-9]+ ("." [0-9]+)?) _
string = @$('"' ([^"\\] / "\\" .)* '"') _
name = !(("let" / "if" / "else" / "while" / "return") !word) @$([A-Za-z_] word*) _
word = [A-Za-z0-9_]
_ = ([ \t\r\n]+ / "#" [^\n]*)*
