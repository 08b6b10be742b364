package dev.versionx.conformance.mcp;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A committed npm project with one update to make. Its new version needs a package that only npm itself asks for. */
final class NpmProject implements AutoCloseable {
    final NpmRegistry registry = new NpmRegistry();
    final Sandbox sandbox;
    final Distribution versionx;

    NpmProject(Path temporary) {
        sandbox = new Sandbox(temporary).needs("npm").needs("git");
        versionx = Distribution.warm(sandbox);
        registry.configure(sandbox).publish("left-pad", "1.1.0").publish("inner", "1.0.0");
        sandbox.write("package.json", """
                {"name": "app", "version": "1.0.0", "dependencies": {"left-pad": "^1.1.0"}}
                """);
        sandbox.write(".gitignore", "node_modules/\n");
        sandbox.run("npm", "install", "--package-lock-only");
        sandbox.commit();
        registry.publish("left-pad", "1.3.0", "{\"dependencies\": {\"inner\": \"^1.0.0\"}}");
    }

    /** Planning an update will wait inside npm. */
    Stall stall() {
        CompletableFuture<Boolean> reached = new CompletableFuture<>();
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        registry.server().handle("/inner", exchange -> {
            reached.complete(true);
            released.completeOnTimeout(false, 10, TimeUnit.MINUTES).join();
            registry.tag("inner", "latest", "1.0.0");
            exchange.getResponseHeaders().set("Location", "/inner");
            Loopback.reply(exchange, 307, new byte[0]);
        });
        return new Stall(reached, () -> released.complete(true));
    }

    record Stall(CompletableFuture<Boolean> reached, Runnable release) {}

    @Override
    public void close() {
        registry.close();
    }
}
