/** How a generator's grammars spell what the synthetic ones need. */
export interface Notation {
  /** Defines `Start`, from `body`, and the tokens `name` and `number`. */
  frame(body: string): string;
  literal(text: string): string;
}

export interface Synthetic {
  grammar(notation: Notation): string;
  sample: string;
}

export const OURS: Notation = {
  frame: (body) =>
    [
      "%skip [ \\n]+",
      "%word [a-z0-9]",
      `Start = items:${body}*`,
      "token name = [a-z] [a-z0-9]*",
      "token number = [0-9]+",
    ].join("\n"),
  literal: (text) => `"${text}"`,
};

export const PEGGY: Notation = {
  frame: (body) =>
    [
      `Start = _ items:${body}*`,
      "name = @$([a-z] [a-z0-9]*) _",
      "number = @$[0-9]+ _",
      "_ = [ \\n]*",
    ].join("\n"),
  literal: (text) => (/\w$/.test(text) ? `"${text}" ![a-z0-9] _` : `"${text}" _`),
};

const RULES_IN_GROUP = 4;

/**
 * Groups of rules that form a binary tree of nested blocks. Each leaf leads back to the root, so
 * that nearly all are recursive through each other, as in a real language.
 */
export function manyRules(rules: number): Synthetic {
  const groups = rules / RULES_IN_GROUP;
  const group = (index: number, { literal }: Notation): string[] => {
    const children = [2 * index + 1, 2 * index + 2].filter((child) => child < groups);
    const blocks = (children.length > 0 ? children : [0]).map((child) => `Block${child}`);
    return [
      `Block${index} = ${literal(`block${index}`)} id:name ${literal("{")} entries:Entry${index}* ${literal("}")}`,
      `Entry${index} = ${[...blocks, `Setting${index}`].join(" / ")}`,
      `Setting${index} = ${literal(`set${index}`)} key:name? ${literal("=")} value:Value${index} ${literal(";")}`,
      `Value${index} = name / number / ${literal("[")} @Value${index}* ${literal("]")}`,
    ];
  };
  let sample = `set${groups - 1} a = [1 b];`;
  for (let index = groups - 1; index >= 0; index = (index - 1) >> 1) {
    sample = `block${index} a { ${sample} }`;
  }
  return {
    grammar: (notation) => {
      const lines = Array.from({ length: groups }, (_, index) => group(index, notation));
      return `${[notation.frame("Block0"), ...lines.flat()].join("\n")}\n`;
    },
    sample,
  };
}

/** The keywords are multiples of a prime in base 26, so that they begin with many letters. */
export function manyKeywords(count: number): Synthetic {
  const keywords = Array.from({ length: count }, (_, index) =>
    [...((index + 1) * 7919).toString(26)]
      .map((digit) => String.fromCharCode("a".charCodeAt(0) + parseInt(digit, 26)))
      .reverse()
      .join(""),
  );
  return {
    grammar: ({ frame, literal }) =>
      `${frame("Command")}\nCommand = verb:Keyword key:name value:number\n` +
      `Keyword = ${keywords.map(literal).join("\n  / ")}\n`,
    sample: keywords.map((keyword) => `${keyword} a 1`).join("\n"),
  };
}
