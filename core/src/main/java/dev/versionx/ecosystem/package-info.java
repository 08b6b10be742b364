/** What every ecosystem provides, and what it is given to work with. Each ecosystem is one package below this one. */
@NullMarked
package dev.versionx.ecosystem;

import org.jspecify.annotations.NullMarked;
