// Apply the rules that rules.py writes as data. This repeats course_lib's exercises/_rules.py and
// questions/_following.py step for step, and tests/site/test_marking.py holds the two to the same verdicts.
"use strict";

// What a box holds: a number, null if it is empty, or else a message that says what to type.
function readNumber(typed) {
  const text = typed.normalize("NFKC").trim().replace(/[−–]/g, "-").replace(/^([-+]) /, "$1");
  if (!text) return null;
  const terms = text.split(/ *[/⁄] */);
  if (terms.some((term) => /^[-+]?[1-9]\d{0,2},\d{3}$/.test(term))) {
    return "That comma could mark thousands or decimals. Leave it out for thousands, or use a point for decimals.";
  }
  const plain = terms.map((term) =>
    /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(term) ? term.replaceAll(",", "") : term.replace(",", "."),
  );
  const isReadable = plain.every((term) => /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(term));
  const isMixed = /\d[¼-¾⅐-⅞]|[²³¹⁰-⁹]/.test(typed); // 1½ would be read as 11/2, and 10² as 102
  const value = plain[0] / (plain[1] ?? 1);
  if (isReadable && !isMixed && terms.length <= 2 && Number.isFinite(value)) return value;
  return "Type one number, such as -12.5 or 3/8, with no unit or % sign.";
}

// A verdict for each part, from what is typed in each of its boxes.
function markParts(parts, typed) {
  const given = parts.map((part, index) => ("decimals" in part ? typed[index].map(readNumber) : typed[index]));
  return parts.map((part, index) => {
    const entries = given[index];
    if (typed[index].every((text) => !text.trim())) return { outcome: "blank", message: "" };
    if ("scheme" in part) return { outcome: "pending", message: part.scheme || "Your teacher marks this part." };
    if (part.options) {
      const slip = part.slips.find(({ answer }) => answer[0] === entries[0]);
      return entries[0] === part.right[0] ? { outcome: "correct", message: part.praise } : notYet(slip.reply);
    }
    const unread = entries.findIndex((entry) => typeof entry === "string");
    const box = entries.length > 1 ? `Look again at: ${part.names[unread]}. ` : "";
    if (unread >= 0) return { outcome: "unread", message: box + entries[unread] };
    const verdict = markNumbers(part, entries);
    const isFollowed = verdict.outcome === "wrong" && part.follows && followsThrough(parts, given, index);
    return isFollowed ? { outcome: "correct", message: part.followed } : verdict;
  });
}

const notYet = (reply, detail = "{}") => ({ outcome: "wrong", message: reply.split("{}").join(detail) });
const all = (flags) => flags.every(Boolean);

// As NumPy rounds: a half goes to the even digit.
function rounded(value, decimals = 0) {
  const scaled = value * 10 ** decimals;
  return (Math.abs(scaled % 1) === 0.5 ? 2 * Math.round(scaled / 2) : Math.round(scaled)) / 10 ** decimals;
}

// For each value, the least and the greatest answer that count as it.
function intervals(values, decimals) {
  const isCount = decimals === 0 && values.every((value) => Math.abs(value - rounded(value)) <= 1e-9);
  const half = isCount ? 1e-6 : 0.5 / 10 ** decimals;
  return values.map((value) => [
    Math.min(value - half * (1 + 1e-6), rounded(value, decimals) - half * 0.999),
    Math.max(value + half * (1 + 1e-6), rounded(value, decimals) + half * 0.999),
  ]);
}

function markNumbers({ right, slips, decimals, tolerance, names, wanted, praise, advice }, given) {
  const roundsTo = (values, target) =>
    intervals(target, decimals).map(([low, high], i) => low <= values[i] && values[i] <= high);
  const agrees = (values, target) =>
    roundsTo(values, target).map((does, i) => does || Math.abs(values[i] - target[i]) <= tolerance[i] * (1 + 1e-9));
  const missing = given.map((entry) => entry === null);
  const allGiven = (flags) => flags.every((flag, i) => flag || missing[i]);
  const isExact = (slip) => allGiven(roundsTo(given, slip.answer));
  const near = slips.filter((slip) => allGiven(agrees(given, slip.answer))).sort((a, b) => isExact(b) - isExact(a));
  const good = agrees(given, right).map(
    (does, i) => roundsTo(given, right)[i] || (does && !near.some((slip) => roundsTo(given, slip.answer)[i])),
  );
  const labels = (pick) => names.filter((_, i) => pick(i)).join(", ");

  if (missing.includes(true)) {
    const groups = {
      "Right so far": labels((i) => good[i] && !missing[i]),
      "Look again at": labels((i) => !good[i] && !missing[i]),
      "Still to do": labels((i) => missing[i]),
    };
    const said = Object.entries(groups).flatMap(([heading, listed]) => (listed ? `${heading}: ${listed}.` : []));
    const slip = near.find(({ answer }) => roundsTo(right, answer).some((does, i) => missing[i] && !does));
    return notYet([...(slip && !allGiven(good) ? [slip.reply] : []), ...said].join(" "));
  }
  if (all(good)) return { outcome: "correct", message: praise };
  if (near.length) return notYet(near[0].reply);
  if (all(agrees(given.map((entry) => -entry), right))) return notYet(WRONG_SIGN);
  const isNonzero = right.some((entry) => rounded(entry, decimals));
  if (isNonzero && all(agrees(given.map((entry) => entry / 100), right))) return notYet(TOO_LARGE);
  const isLarge = right.every((entry) => Math.abs(entry) >= 50);
  if (isLarge && all(roundsTo(given, right.map((entry) => entry / 100)))) return notYet(TOO_SMALL);
  const ascending = [...given].sort((a, b) => a - b);
  const ranks = right.map((entry, i) => right.filter((other, j) => other < entry || (other === entry && j < i)).length);
  if (all(agrees(ranks.map((rank) => ascending[rank]), right))) return notYet(OTHER_ORDER, wanted);
  const fine = agrees(given, right);
  const isClose = (entry, i) => Math.abs(entry - right[i]) <= Math.min(6 * 10 ** -decimals, 0.05 * Math.abs(right[i]));
  if (decimals > 0 && given.every((entry, i) => fine[i] || isClose(entry, i))) return notYet(CLOSE, decimals);
  if (fine.includes(true)) return notYet(PARTLY_RIGHT, labels((i) => !fine[i]));
  return notYet(NO_KNOWN_SLIP, advice);
}

// The standard normal distribution function, by its Taylor series.
function Phi(x) {
  if (!(Math.abs(x) < 8.5)) return (Math.sign(x) + 1) / 2;
  let sum = 0;
  for (let term = x, odd = 3; sum + term !== sum; term *= (x * x) / odd, odd += 2) sum += term;
  return 0.5 + (sum * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
}

const OPERATIONS = {
  Add: (a, b) => a + b, Sub: (a, b) => a - b, Mult: (a, b) => a * b, Div: (a, b) => a / b,
  Pow: Math.pow, USub: (a) => -a, UAdd: (a) => a, round: rounded, Phi,
  log: (a, base = Math.E) => Math.log(a) / Math.log(base),
};

function evaluate(formula, known) {
  if (!Array.isArray(formula)) return known[formula] ?? formula;
  const [name, ...operands] = formula;
  const value = (OPERATIONS[name] ?? Math[name])(...operands.map((operand) => evaluate(operand, known)));
  return Number.isFinite(value) ? value : NaN;
}

function followsThrough(parts, given, index) {
  const { follows, sources, decimals, tolerance } = parts[index];
  const place = (letter) => letter.charCodeAt(0) - "a".charCodeAt(0);
  const own = Object.fromEntries(sources.map((letter) => [letter, given[place(letter)][0]]));
  const [entry] = given[index];
  if (!entry || !Object.values(own).every(Number.isFinite) || !Object.values(own).some(Boolean)) return false;
  const value = evaluate(follows, own);
  const [[low, high]] = intervals([value], decimals);
  if (low <= entry && entry <= high) return true;
  if (sources.every((letter) => markNumbers(parts[place(letter)], [own[letter]]).outcome === "correct")) return false;
  let rounding = (high - low) / 2;
  for (const letter of sources.filter((letter) => parts[place(letter)].decimals)) {
    const unwritten = own[letter] + 0.5 * 10 ** -parts[place(letter)].decimals;
    rounding += Math.abs(evaluate(follows, { ...own, [letter]: unwritten }) - value);
  }
  return Math.abs(entry - value) <= Math.min(tolerance[0] + rounding, 0.05 * Math.abs(value));
}
