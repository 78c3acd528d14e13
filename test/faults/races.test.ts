// Each test stops one request at a chosen call while another runs. They share the stack in races/scene.ts.
import './races/deletes.ts';
import './races/extensions.ts';
import './races/folders.ts';
import './races/uploads.ts';
import './races/history.ts';
import './races/sharing.ts';
import './races/halfSeen.ts';
