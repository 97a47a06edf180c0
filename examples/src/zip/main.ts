// Lists a ZIP file on a web server, of any size, in two or three requests:
//   node examples/dist/zip/main.js http://127.0.0.1:8080/photos.zip
import { SharedSource } from '@x/peek';
import { entries } from './directory.ts';
import { httpRanges } from './http-ranges.ts';

const [url] = process.argv.slice(2);
if (url === undefined) {
  console.error('Usage: node examples/dist/zip/main.js URL');
  process.exit(2);
}

try {
  await using zip = new SharedSource(await httpRanges(url));
  for await (const { name, size } of entries(zip)) console.log(size, name);
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
}
