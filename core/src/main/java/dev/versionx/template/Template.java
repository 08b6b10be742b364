package dev.versionx.template;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.InputLimits;
import dev.versionx.text.UntrustedText;
import io.pebbletemplates.pebble.PebbleEngine;
import io.pebbletemplates.pebble.error.AttributeNotFoundException;
import io.pebbletemplates.pebble.error.PebbleException;
import io.pebbletemplates.pebble.loader.StringLoader;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.AbstractMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Renders a value that a trusted file gives. An error does not repeat the text, which may be secret. */
public final class Template {
    /** Set for a template's commands, so that one that comes back here ends. */
    private static final String NESTED = "__VERSIONX_TEMPLATE";

    private final Context context;
    private final Path file;
    private final Function<String, Optional<String>> variables;

    /** The context's environment is the one for {@code exec}, and {@code variables} answers for {@code env.NAME}. */
    public Template(Context context, Path file, Function<String, Optional<String>> variables) {
        this.context = context;
        this.file = file;
        this.variables = variables;
    }

    /** {@code failure} makes the error for a reason, at the value's place. */
    public String render(String text, Function<String, VersionxException> failure) {
        if (!TemplateDetector.isOne(text)) {
            return text;
        }
        InputLimits.EXPRESSION.check(text.length(), "A template in " + file);
        StringWriter rendered = new StringWriter();
        try {
            new PebbleEngine.Builder()
                    .loader(new StringLoader())
                    .autoEscaping(false)
                    .strictVariables(true)
                    .newLineTrimming(false)
                    .cacheActive(false)
                    .maxRenderedSize(InputLimits.EXPRESSION.mostAsInt())
                    .defaultLocale(Locale.ROOT)
                    .methodAccessValidator((object, method) -> false)
                    .extension(new TeraCompatibility(command -> run(command, failure)))
                    .build()
                    .getTemplate(text.replaceAll("(\\{%-?\\s*)elif\\b", "$1elseif"))
                    .evaluate(rendered, Map.of("env", new Variables(), "config_root", root().toString()));
        } catch (AttributeNotFoundException e) {
            throw failure.apply("the template uses " + UntrustedText.quote(e.getAttributeName())
                    + ", which is not set; add | default(value='') if that is all right");
        } catch (StackOverflowError e) {
            // The engine has no bound on brackets or on a macro that calls itself.
            throw InputLimits.NESTING.exceeded("A template in " + file);
        } catch (PebbleException e) {
            if (String.valueOf(e.getPebbleMessage()).startsWith("Tried to write more than")) {
                throw InputLimits.EXPRESSION.exceeded("What a template in " + file + " gives");
            }
            throw e.getCause() instanceof VersionxException known
                    ? known
                    : failure.apply("the template cannot be read: "
                            + UntrustedText.line(
                                    String.valueOf(e.getPebbleMessage()).replaceAll("(?s)\".*\"", "…"), 160));
        } catch (IOException | ClassCastException | IllegalArgumentException e) {
            throw failure.apply("the template gives a filter or a function what it does not take");
        }
        return rendered.toString();
    }

    private Path root() {
        return Objects.requireNonNull(file.getParent());
    }

    private String run(String command, Function<String, VersionxException> failure) {
        if (context.variable(NESTED).isPresent()) {
            throw failure.apply("the template's command needs the template's own result");
        }
        Command.Result result = Command.at(context, Path.of("/bin/sh"))
                .verbatim(List.of("-c", command))
                .in(root())
                .env(NESTED, "1")
                .timeout(Duration.ofSeconds(20))
                .run();
        if (!result.succeeded()) {
            throw failure.apply("the template's command exited with " + result.status());
        }
        return result.stdout().stripTrailing();
    }

    /** Asks for each name as it is used, so that an answer rests only on those. */
    private final class Variables extends AbstractMap<String, String> {
        @Override
        public @Nullable String get(Object name) {
            return variables.apply(name.toString()).orElse(null);
        }

        @Override
        public boolean containsKey(Object name) {
            return get(name) != null;
        }

        @Override
        public boolean isEmpty() {
            return false;
        }

        @Override
        public Set<Map.Entry<String, String>> entrySet() {
            return Set.of();
        }
    }
}
