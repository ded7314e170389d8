/**
 * A project whose second test never ends, unless the file `released` is there when it starts. The file `waiting`
 * appears once that test is in hand.
 */
export const waitingSuite = (more = '') => ({
  'wallaby.js': `const fs = require('fs');
  module.exports = {
    tests: ['test/*.js'],
    workers: 1,
    middleware: (app) => app.get('/wait', (_, response) => {
      if (fs.existsSync(__dirname + '/released')) response.end();
      else fs.writeFileSync(__dirname + '/waiting', '');
    }),
    ${more}
  };`,
  'test/a.spec.js': `
    it('comes before', () => expect(1).toBe(1));
    it('waits', async () => expect((await fetch('/wait')).ok).toBe(true), 100000);
    it('comes after', () => expect(2).toBe(2));`,
});
