from pacpursuit.support.validation import Model
class SurvivorOptions(Model): pass
class Survivor: pass
