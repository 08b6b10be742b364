// Loaded into a package manager while Versionx plans. It may start git, and nothing else.
const processes = require('child_process');
const path = require('path');

const git = path.basename(process.env.VERSIONX_GIT);
for (const name of ['spawn', 'fork']) {
  const start = processes[name];
  processes[name] = function (program) {
    if (path.basename(program) !== git) {
      throw new Error(
        `A dependency must be built before it can be locked (${program}), and planning runs no package's code. ` +
          'Lock that dependency with the package manager first.',
      );
    }
    return start.apply(this, arguments);
  };
}
// A trusted git wrapper or credential helper may itself run on Node.
process.env.NODE_OPTIONS = process.env.NODE_OPTIONS.replace(/ --require "(?:[^"\\]|\\.)*"$/, '');
