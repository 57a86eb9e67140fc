// The command line in a checkout. Only the console needs a build; every other command runs from the source.
const [first = 'open'] = process.argv.slice(2);
if (/^(open$|serve$|--(?!help|version))/.test(first)) await (await import('./build.js')).default();
await import('../bin/rpi-console.js');
