import { relative } from "node:path";
import { filesUnder, readText } from "../support/corpus.js";
import { inPackages, inProject } from "../support/paths.js";

export interface RealFile {
  name: string;
  text: string;
}

/** A language that the generator was not developed with, written from the manual alone. */
export interface Trial {
  name: "javascript" | "css" | "sql";
  grammar: string;
  files(): RealFile[];
}

/** The files of installed packages. Each key is a folder, and its pattern is for paths inside it. */
function installedFiles(patterns: Record<string, RegExp>): RealFile[] {
  return Object.entries(patterns).flatMap(([folder, pattern]) => {
    const paths = filesUnder(inPackages(folder), pattern);
    if (paths.length === 0) throw new Error(`node_modules/${folder} has no file like ${pattern}`);
    return paths.map((path) => ({
      name: relative(inPackages(), path).replaceAll("\\", "/"),
      text: readText(path),
    }));
  });
}

function trial(name: Trial["name"], patterns: Record<string, RegExp>): Trial {
  return {
    name,
    grammar: inProject("bench", "trials", `${name}.peg`),
    files: () => installedFiles(patterns),
  };
}

export const JAVASCRIPT: Trial = trial("javascript", {
  backbone: /^backbone\.js$/,
  "jquery/dist": /^jquery(\.min)?\.js$/,
  "jquery/src": /^(ajax|css|data|deferred|effects|event|manipulation|offset|queue|selector)\.js$/,
  lodash: /^(lodash|core|core\.min|debounce|template|_baseClone)\.js$/,
  "pegjs/lib": /\.js$/,
  underscore: /^underscore-umd(-min)?\.js$/,
});

export const CSS: Trial = trial("css", {
  "bootstrap/dist/css": /^bootstrap(\.min|-grid|-reboot|-utilities)?\.css$/,
  "normalize.css": /^normalize\.css$/,
  "purecss/build": /^(base|buttons|forms|grids|grids-responsive|menus|tables|pure-min)\.css$/,
});

export const SQL: Trial = trial("sql", {
  "@acpr/rate-limit-postgresql/dist/migrations": /\.sql$/,
  "pg-structure/module-files/sql": /\.sql$/,
});

export const TRIALS: Trial[] = [JAVASCRIPT, CSS, SQL];
