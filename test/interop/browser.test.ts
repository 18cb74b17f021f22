import { describe } from '@jest/globals';
import { sharedBrowser } from '../support/browser.js';
import { describeWithProgram } from '../support/outside.js';
import { componentTests } from './browser/component.js';
import { electronTests } from './browser/electron.js';
import { reportTests } from './browser/report.js';
import { viewTests } from './browser/view.js';

describeWithProgram([process.env.CHROMIUM ?? '/usr/bin/chromium', '--version'], 'in Chromium', () => {
  const open = sharedBrowser();
  describe('the viewer', () => componentTests(open));
  describe('freshet view', () => viewTests(open));
  describe('report.html', () => reportTests(open));
  describe('the Electron example', () => electronTests(open));
});
