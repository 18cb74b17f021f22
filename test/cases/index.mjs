import channels from './flood-channels.mjs';
import closedForms from './flood-closed-forms.mjs';
import observed from './flood-observed.mjs';

export default [...closedForms, ...channels, ...observed];
