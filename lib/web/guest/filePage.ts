import { showLocalTimes } from './dom.ts';
import { enhanceDownload } from './fileDownload.ts';
import { enhancePreview } from './preview.ts';

showLocalTimes();
enhanceDownload();

const preview = document.querySelector<HTMLElement>('.preview');
if (preview) enhancePreview(preview, location.pathname);
