import { SaxesParser } from 'saxes';
import { invalidFile } from '../../core/index.js';
import { readText } from '../text.js';

/** An XML element. Names are in lower case, as GDAL ignores their case. */
export interface Element {
  readonly name: string;
  readonly line: number;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: Element[];
  text: string;
}

export const childOf = (element: Element, name: string): Element | undefined =>
  element.children.find((child) => child.name === name);

export const textOf = (element: Element, name: string): string | undefined =>
  childOf(element, name)?.text.trim();

/** The root element of a file. Entities that the file defines are refused, not expanded. */
export async function readXml(path: string): Promise<Element> {
  const parser = new SaxesParser();
  const open: Element[] = [{ name: '', line: 0, attributes: new Map(), children: [], text: '' }];
  parser.on('error', ({ message }) => {
    throw invalidFile(
      path,
      `the XML is damaged or cut short: ${message.replace(/^[\d:]+ /, '')}`,
      parser.line,
    );
  });
  parser.on('opentag', (tag) => {
    const attributes = new Map(
      Object.entries(tag.attributes).map(([key, value]) => [key.toLowerCase(), value]),
    );
    const element = { name: tag.name.toLowerCase(), line: parser.line, attributes, children: [], text: '' };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  const addText = (text: string): void => {
    open[open.length - 1].text += text;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => open.pop());
  parser.write(await readText(path)).close();
  return open[0].children[0];
}
