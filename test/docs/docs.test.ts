// One test file, so that the services' code is loaded once.
import './commands-suite';
import './documents-suite';
import './pages-suite';
