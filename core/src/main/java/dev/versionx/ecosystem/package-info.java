/** What every ecosystem provides, and what it is given to work with. Each ecosystem is one package below this one, and uses no other. */
@NullMarked
package dev.versionx.ecosystem;

import org.jspecify.annotations.NullMarked;
