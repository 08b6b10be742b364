package dev.versionx.conformance.people;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;

/** A committed npm project with no lockfile. One dependency has a new minor version, and the other a new major. */
final class Shop implements AutoCloseable {
    static final String MAJORS_NEED_APPROVAL =
            "[[rule]]\nid='majors'\nkind='max_bump'\nlevel='minor'\naction='approve'\n";

    final NpmRegistry registry = new NpmRegistry()
            .publish("left", "1.0.0")
            .publish("left", "1.3.0")
            .publish("right", "2.0.0")
            .publish("right", "3.0.0");
    final Sandbox sandbox;
    final Distribution versionx;

    Shop(Path temporary) {
        sandbox = new Sandbox(temporary)
                .needs("npm")
                .needs("git")
                .write(
                        "package.json",
                        "{\n  \"name\": \"shop\",\n  \"version\": \"1.0.0\",\n  \"dependencies\": {\n    \"left\": \"^1.0.0\",\n    \"right\": \"^2.0.0\"\n  }\n}\n")
                .commit();
        registry.configure(sandbox);
        versionx = new Distribution(sandbox);
    }

    /** Packs the build under test into ~/out. */
    void pack(String kinds) {
        sandbox.env().put("CHECKOUT", Checkout.top().toString());
        sandbox.env()
                .put(
                        "VERSIONX_DIST",
                        Distribution.launcher().resolve("../..").normalize().toString());
        sandbox.env().put("JAVA_HOME", System.getProperty("java.home"));
        versionx.shell("\"$CHECKOUT/packaging/build.sh\" ~/out " + kinds).ok();
    }

    String manifest() {
        return sandbox.read("package.json");
    }

    @Override
    public void close() {
        registry.close();
    }
}
