// Runs the jobs of library.py with npm's semver.
const semver = require('../tests/node/node_modules/semver')

const timed = (job, digest) => {
  const start = process.cpuUsage()
  const results = job()
  const { user, system } = process.cpuUsage(start)
  return { ns: ((user + system) * 1000) / results.length, answer: digest(results) }
}
const order = (versions) => versions.map((version) => String(version).split('+')[0])
const admitted = (answers) => answers.flatMap((answer, at) => (answer ? [at] : []))

const run = ({ versions, ranges, pairs }) => {
  const parse = () => versions.map((text) => semver.parse(text))
  const times = { parse: timed(parse, order) }
  const parsed = parse()
  const byText = () => parse().sort((a, b) => a.compare(b)).map((version) => version.raw)
  times['sort text'] = timed(byText, order)
  times['sort parsed'] = timed(() => [...parsed].sort((a, b) => a.compare(b)), order)
  times['sort with <'] = times['sort parsed'] // JavaScript has only the one way.
  const texts = pairs.map(([version, range]) => [versions[version], ranges[range]])
  times['satisfies text'] = timed(() => texts.map(([version, range]) => semver.satisfies(version, range)), admitted)
  const matchers = ranges.map((text) => new semver.Range(text))
  const values = pairs.map(([version, range]) => [parsed[version], matchers[range]])
  times['satisfies parsed'] = timed(() => values.map(([version, range]) => range.test(version)), admitted)
  return times
}

const [warmUp, workload] = JSON.parse(require('fs').readFileSync(0, 'utf8'))
run(warmUp)
console.log(JSON.stringify(run(workload)))
