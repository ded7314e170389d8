const { posix } = require('node:path');

/** A postprocessor that gathers every HTML file into one script, which loads before the sources. */
module.exports = function templateCache({ global }) {
  // It runs in one process, so this lasts from batch to batch and only edited templates are read again.
  const templates = new Map();

  return async (context) => {
    if (context.anyFilesDeleted) templates.clear();
    const edited = context.affectedFiles.filter((file) => file.type === 'html');
    for (const file of edited)
      templates.set(posix.basename(file.path, '.html'), (await file.getContent()).trim());
    context.logger.debug('Read %d of %d templates', edited.length, templates.size);

    await context.createFile({
      path: 'template-cache.js',
      order: -1,
      content: `globalThis.${global} = ${JSON.stringify(Object.fromEntries([...templates].sort()))};`,
    });
  };
};
