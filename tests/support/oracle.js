// Answers a JSON list of calls on stdin with the real npm package in argv[2]. See oracle.py.
const folder = process.argv[2]
const library = require(folder)

const camel = (name) => name.replace(/_semver/, 'SemVer').replace(/_(.)/g, (_, letter) => letter.toUpperCase())
const shown = (version) => version && version.version + (version.build.length ? '+' + version.build.join('.') : '')
const sverVersion = (v) => v && [v.major, v.minor, v.patch, v.pre, v.build, v.tag]

const adapters = {
  parse: (text, options) => shown(library.parse(text, options)),
  coerce: (text, options) => shown(library.coerce(text, options)),
  min_version: (range, options) => shown(library.minVersion(range, options)),
  inc: (version, level, preid, base, options) => library.inc(version, level, options, preid, base),
  comparator: (text, version, options) => {
    const comparator = new library.Comparator(text, options)
    return [comparator.operator, comparator.value, comparator.test(version)]
  },
  legacy_inc: (version, level) => library.inc(version, level),
  sver_version: (text) => sverVersion(new library.Semver(text)),
  sver_compare: (left, right) => library.Semver.compare(left, right),
  sver_range: (text) => {
    const range = new library.SemverRange(text)
    return [range.type, String(range), sverVersion(range.version), library.SemverRange.isValid(text)]
  },
  sver_method: (text, method, ...rest) => {
    const result = new library.SemverRange(text)[camel(method)](...rest)
    return typeof result === 'object' ? String(result) : result
  },
  sver_convert: (text) => String(require(folder + '/convert-range')(text)),
}

const answer = ([name, args, options]) => {
  const given = options && Object.fromEntries(Object.entries(options).map(([key, on]) => [camel(key), on]))
  try {
    return (adapters[name] || library[camel(name)])(...args, ...(given ? [given] : [])) ?? null
  } catch {
    return 'raises'
  }
}

console.log(JSON.stringify(JSON.parse(require('fs').readFileSync(0, 'utf8')).map(answer)))
