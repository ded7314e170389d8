describe('render', () => {
  it('fills in a template', () => {
    expect(globalThis.render('greeting', { name: 'world' }).textContent).toBe('Hello, world');
  });

  it('leaves a missing value empty', () => {
    expect(globalThis.render('greeting', {}).textContent).toBe('Hello, ');
  });
});
