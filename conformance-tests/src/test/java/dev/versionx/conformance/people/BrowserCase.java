package dev.versionx.conformance.people;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Tests that take turns with one browser. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class BrowserCase {
    Browser browser;

    @BeforeAll
    void startBrowser(@TempDir Path temporary) throws IOException {
        browser = new Browser(temporary);
    }

    @AfterAll
    void stopBrowser() throws IOException {
        if (browser != null) {
            browser.close();
        }
    }
}
