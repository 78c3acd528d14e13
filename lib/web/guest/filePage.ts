import { showLocalTimes } from './dom.ts';
import { tendDownload } from './fileDownload.ts';
import { tendPreview } from './preview.ts';

showLocalTimes();
tendDownload();

const preview = document.querySelector<HTMLElement>('.preview');
if (preview) tendPreview(preview, location.pathname);
