package dev.versionx.tools.command;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Makes a request's field an operand on the command line, and not a flag. A list takes all the remaining words. */
@Retention(RetentionPolicy.RUNTIME)
@java.lang.annotation.Target(ElementType.RECORD_COMPONENT)
public @interface Operand {
    /** What the help calls it. */
    String value();

    /** For a field that a command needs, although a tool's caller may leave it out. */
    boolean required() default false;

    /** Only where the schema's description, which is kept short for agents, would not do. */
    String help() default "";
}
