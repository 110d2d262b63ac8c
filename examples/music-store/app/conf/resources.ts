import { defineResources } from 'sangreal';

// Services are beans already. Define any other here, as in `beans.add('clock', SystemClock)`.
export default defineResources((_beans) => {});
