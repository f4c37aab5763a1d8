"""The words of each contract term. Forms, tables, the audit trail and the bill all take them from here."""
