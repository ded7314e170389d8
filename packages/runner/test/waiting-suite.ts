/** A project whose second test never ends. The file `waiting` appears once that test is in hand. */
export const waitingSuite = (more = '') => ({
  'wallaby.js': `module.exports = {
    tests: ['test/*.js'],
    workers: 1,
    middleware: (app) => app.get('/waiting', () => require('fs').writeFileSync(__dirname + '/waiting', '')),
    ${more}
  };`,
  'test/a.spec.js': `
    it('comes before', () => expect(1).toBe(1));
    it('waits', () => fetch('/waiting'), 100000);
    it('comes after', () => expect(2).toBe(2));`,
});
